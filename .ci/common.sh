# Sourced by ./run and by each stage.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
builds=${PDNET_BUILDS:-$root/build}
release=$builds/release
jobs=${PDNET_JOBS:-$(nproc)}

build_packages=(g++ cmake ninja-build zlib1g-dev)
test_packages=("${build_packages[@]}" libgtest-dev graphviz gfortran libomp5-14
  python3-numpy python3-networkx python3-pandas python3-pytest python3-scipy)
bench_packages=(libbenchmark-dev liblemon-dev)

# need PACKAGE...: installs those that are missing. Other systems are left to their owner.
need() {
  command -v dpkg-query >/dev/null || return 0
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  {
    echo "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -qq --no-install-recommends "${missing[@]}"
  } >&2 </dev/null
}

# configure FOLDER [CMAKE OPTION]...: says nothing unless it fails.
configure() {
  local folder=$1 log
  shift
  log=$(cmake -S "$root" -B "$folder" -G Ninja "$@" 2>&1) || {
    echo "$log" >&2
    return 1
  }
}

# The stages test, abi and installed share one build. The wheel gets its objects from the cache.
configure_release() {
  need "${test_packages[@]}" "${bench_packages[@]}" ccache
  export CCACHE_DIR=$builds/ccache CCACHE_BASEDIR=$release CMAKE_CXX_COMPILER_LAUNCHER=ccache
  configure "$release" -DCMAKE_CXX_COMPILER_LAUNCHER=ccache -DBUILD_TESTING=ON -DPDNET_WERROR=ON \
    -DPDNET_BENCHMARKS=ON -DPDNET_STATIC=ON -DPDNET_ABI_TYPES=ON
}

# configure_sanitized FOLDER SANITIZERS [CMAKE OPTION]...: with Clang, and with assertions on.
configure_sanitized() {
  need "${test_packages[@]}" clang libclang-rt-dev llvm
  local flags="-O1 -gline-tables-only -fsanitize=$2 -fno-sanitize-recover=all"
  configure "$1" -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_C_FLAGS="$flags" -DCMAKE_CXX_FLAGS="$flags -D_GLIBCXX_ASSERTIONS" -DPDNET_WERROR=ON \
    "${@:3}"
}

# project_files PATTERN...: tracked or new, by their path from the root.
project_files() { git -C "$root" ls-files --cached --others --exclude-standard -- "$@"; }
