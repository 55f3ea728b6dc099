#!/usr/bin/env bash
# Runs pytest on one file of this folder. If any of its tests was skipped, so is the whole.
# usage: run.sh FILE [PYTEST_FLAG...]
set -euo pipefail
python=${XDG_CACHE_HOME:-$HOME/.cache}/meant/python/bin/python
"$python" -c 'import pytest' 2>/dev/null || { echo "SKIPPED: run tools/install.sh python-tests" && exit 77; }
report=$(mktemp)
trap 'rm -f "$report"' EXIT
"$python" -B -m pytest -p no:cacheprovider -q -rs --tb=short "$@" | tee "$report"
! grep -q '^SKIPPED' "$report" || exit 77
