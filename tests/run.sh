#!/usr/bin/env bash
# Installs what is missing, builds, and runs every test.
# usage: tests/run.sh [-DNAME=VALUE...]      (options for CMake)
set -euo pipefail
cd "$(dirname "$0")/.."

tools/install.sh build tests slurm checks
tools/build.sh -DMEANT_TESTS=ON "$@"
ctest --test-dir build --output-on-failure --no-tests=error --parallel "$(nproc)"
