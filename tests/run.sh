#!/usr/bin/env bash
# Installs what is missing, builds, and runs every test.
# usage: tests/run.sh [-DNAME=VALUE...]      (options for CMake)
set -euo pipefail
cd "$(dirname "$0")/.."

tools/install.sh build demo tests slurm checks python-tests web
tools/build.sh -DMEANT_TESTS=ON "$@"
build/bin/meant fetch whisper-tiny >/dev/null ||
  echo "run.sh: whisper-tiny could not be fetched, so the tests that need it will be skipped" >&2
ctest --test-dir build --output-on-failure --no-tests=error --parallel "$(nproc)"
