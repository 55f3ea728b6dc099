#!/usr/bin/env bash
# Builds the fuzzer, and runs it on each parser in turn, on one core.
# usage: tests/fuzz/run.sh [SECONDS [TARGET...]]      (default: 120 s on every target)
#
# Inputs that reach new code are kept in work/fuzz/TARGET, for the next run. One that crashes, hangs
# or takes much memory goes to tests/fuzz/findings/TARGET, where it fails the tests until the fault
# is mended.
set -euo pipefail
cd "$(dirname "$0")/../.."
source tests/support/sanitizers.sh

seconds=${1:-120} targets=("${@:2}") fuzzer=build-fuzz/bin/meant-fuzz failed=()
[[ $seconds =~ ^[1-9][0-9]*$ ]] || { sed -n '3s/^# //p' "$0" >&2 && exit 2; }
build_sanitized build-fuzz -DCMAKE_BUILD_TYPE=RelWithDebInfo meant-fuzz
# Most targets write each input to a file.
[[ ! -w /dev/shm ]] || export TMPDIR=/dev/shm
((${#targets[@]} > 0)) || mapfile -t targets < <(sanitized $fuzzer --list)

for target in "${targets[@]}"; do
  corpus=work/fuzz/$target findings=tests/fuzz/findings/$target
  mkdir -p "$corpus" "$findings"
  sanitized $fuzzer --target="$target" --write-seeds="$corpus"
  sanitized $fuzzer --target="$target" -max_total_time="$seconds" -timeout=20 -report_slow_units=20 \
    -malloc_limit_mb=512 -rss_limit_mb=2048 -close_fd_mask=3 -print_final_stats=1 \
    -artifact_prefix="$findings/" "$corpus" 2>"$corpus.log" || failed+=("$target")
  rmdir --ignore-fail-on-non-empty "$findings"
  awk -v target="$target" '/ cov: / { for (i = 1; i < NF; i++) if ($i == "cov:") edges = $(i + 1) }
    /^stat::number_of_executed_units/ { runs = $2 }
    /^SUMMARY/ { fault = "\n  " $0 }
    END { printf "%-20s %9d inputs %6d edges%s\n", target, runs, edges, fault }' "$corpus.log"
done
((${#failed[@]} == 0)) || { echo "found faults in: ${failed[*]}; see work/fuzz/*.log" >&2 && exit 1; }
