#!/usr/bin/env bash
# Installs what is missing, builds, and runs every test.
# usage: tests/run.sh [-DNAME=VALUE...]      (options for CMake)
set -euo pipefail
cd "$(dirname "$0")/.."

tools/install.sh build demo tests slurm checks python-tests web
tools/build.sh -DMEANT_TESTS=ON "$@"
# Without it, no real model would be tested.
build/bin/meant fetch whisper-tiny >/dev/null
ctest --test-dir build --output-on-failure --no-tests=error --parallel "$(nproc)"
