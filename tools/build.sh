#!/usr/bin/env bash
# Configures and builds in $BUILD, or build/. Everything that it prints goes to standard error.
# usage: tools/build.sh [-DNAME=VALUE...] [TARGET...]      (default: all)
set -euo pipefail
cd -P "$(dirname "$0")/.."
exec >&2
build=${BUILD:-build}

# A compiler that has read OpenFst or Eigen takes about this much.
readonly megabytes_per_job=1500

count_jobs() {
  local megabytes limit jobs
  megabytes=$(awk '/^MemAvailable:/ { print int($2 / 1024) }' /proc/meminfo 2>/dev/null) || true
  : "${megabytes:=$((2 * megabytes_per_job))}"
  # A container may be allowed less than the machine has.
  limit=$(cat /sys/fs/cgroup/memory.max 2>/dev/null) || true
  if [[ $limit =~ ^[0-9]+$ ]] && ((limit >> 20 < megabytes)); then megabytes=$((limit >> 20)); fi
  jobs=$((megabytes / megabytes_per_job))
  ((jobs <= $(nproc))) || jobs=$(nproc)
  echo $((jobs > 0 ? jobs : 1))
}

options=()
targets=()
for argument; do
  if [[ $argument == -* ]]; then options+=("$argument"); else targets+=("$argument"); fi
done

# An existing build keeps its generator, unless it was made before the checkout moved.
if [[ -f $build/CMakeCache.txt ]]; then
  made_for=$(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' "$build/CMakeCache.txt")
  [[ $made_for -ef . ]] || rm -rf "$build/CMakeCache.txt" "$build/CMakeFiles"
fi
if [[ ! -f $build/CMakeCache.txt ]] && command -v ninja >/dev/null; then options+=(-G Ninja); fi

cmake -S . -B "$build" --log-level=WARNING "${options[@]}"
cmake --build "$build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(count_jobs)}" \
  --target "${targets[@]:-all}"
