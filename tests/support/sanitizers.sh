# shellcheck shell=bash
# What .ci/sanitize and tests/fuzz/run.sh share. Source it in the checkout's root.
export UBSAN_OPTIONS=${UBSAN_OPTIONS:-print_stacktrace=1}

# usage: build_sanitized DIR [-DOPTION=VALUE...] TARGET
build_sanitized() {
  tools/install.sh build tests sanitizers
  BUILD=$1 tools/build.sh -DCMAKE_C_COMPILER=clang \
    -DCMAKE_CXX_COMPILER=clang++ -DMEANT_SANITIZE=ON -DMEANT_TESTS=ON -DMEANT_PROGRAM=OFF "${@:2}"
}

# Debian 12's sanitizers crash at random on kernels that randomise addresses more than its own does.
sanitized() {
  if setarch -R true 2>/dev/null; then setarch -R "$@"; else "$@"; fi
}
