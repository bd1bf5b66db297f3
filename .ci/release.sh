# Sourced by .ci/package and by each target of the release stage.
#
# Everything is built from the unpacked sdist, which shows that it is whole. Each build folder lies
# directly in it, so that ccache finds the same objects for a test, a wheel and a package.
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

need "${build_packages[@]}" ccache git python3-venv rsync
packages=$builds/packages
sources=$builds/sdist
tools=$builds/release-tools
export CCACHE_DIR=$builds/ccache CCACHE_BASEDIR=$builds CMAKE_CXX_COMPILER_LAUNCHER=ccache
export CMAKE_BUILD_PARALLEL_LEVEL=$jobs

windows_packages=(g++-mingw-w64-x86-64-posix libz-mingw-w64-dev)

[[ -d $tools ]] || /usr/bin/python3 -m venv "$tools"
"$tools/bin/pip" install --quiet --disable-pip-version-check --requirement "$root/.ci/tools.txt"
zig=$("$tools/bin/python" -c 'import ziglang; print(ziglang.__path__[0])')/zig
export ZIG_GLOBAL_CACHE_DIR=$builds/zig-cache ZIG_LOCAL_CACHE_DIR=$builds/zig-cache

# make_sdist FOLDER: also unpacks it to $sources, where only the files that differ get a new date.
make_sdist() {
  local unpacked
  unpacked=$(mktemp -d)
  "$tools/bin/python" -m build --quiet --no-isolation --sdist --outdir "$unpacked" "$root" >/dev/null
  tar -xzf "$unpacked"/*.tar.gz -C "$unpacked"
  rsync --recursive --perms --checksum --delete --exclude '/build-*' "$unpacked"/*/ "$sources"
  [[ ! ${1:-} ]] || mv "$unpacked"/*.tar.gz "$1"
  rm -rf "$unpacked"
}

# build_in NAME [CMAKE OPTION]...: builds everything, in the folder that it leaves in $build.
build_in() {
  build=$sources/build-$1
  root=$sources configure "$build" -DPDNET_WERROR=ON "${@:2}"
  cmake --build "$build"
}

# test_in NAME [CMAKE OPTION]...: builds the sdist with its tests, and runs them.
test_in() {
  need googletest python3-pytest
  make_sdist
  build_in "$@" -DPDNET_GTEST_SOURCE=/usr/src/googletest
  ctest --test-dir "$build" --output-on-failure --no-tests=error --parallel "$jobs" --timeout 900
}

# exports_are_listed: fails unless the names on standard input are just those of pdnet.map.
exports_are_listed() {
  diff <(sort) <(grep -oP '^\s+\Kpdnet\w*(?=;)' "$root/capi/pdnet.map" | sort)
  echo "The exports are those of pdnet.map"
}

use_wine() {
  need wine wine64
  export WINEPREFIX=$builds/wine WINEDEBUG=-all LC_ALL=C.UTF-8
  # The server and its services must not start inside a test, whose pipes they would hold open.
  mkdir -p "$WINEPREFIX"
  wineserver --persistent || echo "Wine is running already"
  wine wineboot >/dev/null 2>&1 </dev/null
}
stop_wine() { wineserver --kill && wineserver --wait; }
