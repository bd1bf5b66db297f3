# The ways in which a user runs docs/examples. Each starts in an empty folder outside the checkout.
need pkg-config gfortran rustc luajit graphviz python3-{venv,numpy,matplotlib,pandas,pytest}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

enter_new_folder() {
  echo "-- $1"
  cd "$(mktemp -d -p "$scratch")"
  cp "$root"/docs/examples/*.* .
}

# follow PAGE FOLDER_OF_PROGRAMS [KIND OF BLOCK]...: does what the page says, in an empty folder.
follow() (
  cd "$(mktemp -d -p "$scratch")"
  PATH=$2:$PATH python3 "$root/.ci/run_page.py" "$root/$1" "${@:3}"
)

# through_pkg_config PREFIX
through_pkg_config() (
  enter_new_folder "the command and pkg-config, from $1"
  "$1/bin/pdnet" shipping.min -o shipping.sol
  "$1/bin/pdnet" check shipping.min shipping.sol
  test -s "$1/share/man/man1/pdnet.1"
  export PKG_CONFIG_PATH=$1/lib/pkgconfig LD_LIBRARY_PATH=$1/lib
  follow README.md "$1/bin" console
  follow docs/tutorial.md "$1/bin" console
  read -ra flags <<<"$(pkg-config --cflags --libs pdnet)"
  for example in *.c; do
    cc -std=c99 -Wall -Wextra -Wpedantic -Werror "$example" "${flags[@]}" -o example
    ./example
    if [[ -f $1/lib/libpdnet.a ]]; then
      read -ra static_flags <<<"$(pkg-config --static --cflags --libs pdnet)"
      cc -static "$example" "${static_flags[@]}" -o example
      ./example >/dev/null
    fi
  done
  for example in *.f90; do
    gfortran -std=f2018 -Wall -Werror "$(pkg-config --variable=fortran_source pdnet)" "$example" \
      "${flags[@]}" -o example
    ./example
  done
  for example in *.rs; do
    # Debian's compiler comes first, as it is older than most.
    PATH=/usr/bin:$PATH rustc -D warnings "$example" -L "$1/lib" -o example
    ./example
  done
  for example in *.lua; do luajit "$example"; done
)

# through_cmake CMAKE_OPTION...
through_cmake() (
  enter_new_folder "CMake, with $*"
  cp "$root/tests/consumer/CMakeLists.txt" .
  cmake -S . -B build -G Ninja --log-level=WARNING "$@"
  cmake --build build --parallel "$jobs"
  ctest --test-dir build --output-on-failure --no-tests=error
)

# through_pip SOURCE [PIP OPTION]...
through_pip() (
  enter_new_folder "pip, from $1"
  /usr/bin/python3 -m venv --system-site-packages venv
  # Left alone, pip takes the compiler by another name, and nothing comes from the cache.
  CXX=${CXX:-c++} CMAKE_BUILD_PARALLEL_LEVEL=$jobs venv/bin/pip install --quiet "$@"
  venv/bin/pip install --quiet --no-compile -r "$root/tests/consumer/requirements.txt"
  for example in *.py; do venv/bin/python "$example"; done
  test -s unwrapping.png -a -s clouds.png
  follow docs/tutorial.md "$PWD/venv/bin" console pycon
  # Debian has no polars, so elsewhere these tests only skip.
  venv/bin/python -c 'import polars'
  venv/bin/python -B -m pytest -q -p no:cacheprovider "$root/tests/python/test_tables.py" -k polars
  cp -r "$root/tests/networkx_backend" .
  # This fails without the entry points, where the tests that follow would only skip.
  venv/bin/python networkx_backend/run_upstream.py
  venv/bin/python -m pytest -q networkx_backend
  # The oldest version that pyproject.toml declares, and the one before it.
  venv/bin/pip install --quiet --no-compile networkx==3.4
  venv/bin/python -m pytest -q networkx_backend/test_dispatch.py
  venv/bin/pip install --quiet --no-compile networkx==3.3
  venv/bin/python -m pytest -q networkx_backend/test_older_networkx.py
)
