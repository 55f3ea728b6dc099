#!/usr/bin/env bash
# Runs `COMMAND... INDEX` for each index from 0 to COUNT - 1 as a Slurm job array, and waits.
# usage: slurm.sh COUNT COMMAND...
#
# A task that fails or is killed is submitted again. What the tasks print is printed in order; only
# the logs of failures are kept.
#   MEANT_SLURM_OPTIONS   flags for sbatch, split at spaces
#   MEANT_SLURM_LOGS      a folder that every node can write to (default: ./slurm-logs)
set -euo pipefail
shopt -s inherit_errexit
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
unset "${!SQUEUE_@}" "${!SCANCEL_@}" # a user's filters would hide our jobs

readonly tries=3
[[ $# -gt 1 && $1 =~ ^[1-9][0-9]*$ ]] || die "usage: slurm.sh COUNT COMMAND..."
command -v sbatch >/dev/null || die "sbatch is not installed, so nothing can run on Slurm"
count=$1 command=("${@:2}") arrays=() log_of=()
read -r -a options <<<"${MEANT_SLURM_OPTIONS-}"
# The flag that takes Slurm's other commands to the cluster where sbatch has put the jobs.
where=()
[[ ! " ${options[*]} " =~ \ (-M\ ?|--clusters?[=\ ])([^ ,]+) ]] || where=("--clusters=${BASH_REMATCH[2]}")
logs=$(realpath -m -- "${MEANT_SLURM_LOGS:-slurm-logs}")
mkdir -p "$logs"
# Slurm soon forgets how a task ended unless it keeps accounts, so success leaves a mark here.
marks=$(mktemp -d "$logs/.finished-XXXXXX")

trap '((${#arrays[@]} == 0)) || scancel "${where[@]}" "${arrays[@]}" 2>/dev/null; rm -rf "$marks"' EXIT
trap 'exit 143' HUP INT TERM

# usage: job_script INDEX...
job_script() {
  echo '#!/usr/bin/env bash'
  echo "indices=($*)"
  declare -p command marks
  cat <<'END'
index=${indices[SLURM_ARRAY_TASK_ID]}
"${command[@]}" "$index" || { status=$? && echo "ended with status $status" && exit "$status"; }
: >"$marks/$index"
END
}

# One limit is on an array's highest index, and the other on its number of tasks.
largest_array() {
  scontrol "${where[@]}" show config | sed -En 's/^MaxArraySize *= *//p; s/.*max_array_tasks=([0-9]+).*/\1/p' |
    sort -n | sed -n 1p
}

# usage: submit INDEX...      as few arrays as the cluster's limits allow
submit() {
  local most=$# reply id place indices
  ((most == 1)) || most=$(largest_array)
  ((most > 0)) || die "this Slurm allows no job arrays"
  while (($# > 0)); do
    indices=("${@:1:most}")
    shift ${#indices[@]}
    reply=$(job_script "${indices[@]}" | sbatch --job-name meant "${options[@]}" --parsable \
      --array "0-$((${#indices[@]} - 1))" --output "${logs//%/%%}/%A_%a.log" --open-mode append)
    # "ID" or "ID;CLUSTER", perhaps after a site's own messages.
    [[ ${reply##*$'\n'} =~ ^([0-9]+)(\;(.+))?$ ]] || die "sbatch gave no job id, but: $reply"
    id=${BASH_REMATCH[1]}
    [[ -z ${BASH_REMATCH[3]} ]] || where=("--clusters=${BASH_REMATCH[3]}")
    arrays+=("$id")
    # With several clusters to choose from, the other arrays must go to the same one.
    options+=("${where[@]}")
    for place in "${!indices[@]}"; do log_of[indices[place]]=$logs/${id}_$place.log; done
  done
}

find_unfinished() {
  local index
  unfinished=()
  for ((index = 0; index < count; index++)); do
    [[ -e $marks/$index ]] || unfinished+=("$index")
  done
}

# While the controller does not answer, the tasks are taken to be running, for some minutes.
is_queued() {
  local queued id
  if ! queued=$(squeue "${where[@]}" --me --all --noheader --format ' %F '); then
    ((++silences < 30)) || die "Slurm's controller does not answer"
    return 0
  fi
  silences=0
  for id in "${arrays[@]}"; do [[ $queued != *" $id "* ]] || return 0; done
  return 1
}

# `sbatch --wait` would add up to half a minute to each pass of training. The marks are cheap to
# look at; the controller is asked once a second at first, and later once in ten.
wait_for_arrays() {
  local look tenths silences=0
  for ((look = 1; ; look++)); do
    tenths=$((look < 200 ? 2 + look / 11 : 20))
    sleep "$((tenths / 10)).$((tenths % 10))"
    find_unfinished
    ((${#unfinished[@]} > 0)) || break
    ((look % 5 != 0)) || is_queued || break
  done
  # Changing the folder makes a network file system list it afresh.
  mktemp "$marks/.XXXXXX" >/dev/null
  find_unfinished
  arrays=()
}

find_unfinished
for ((try = 1; try <= tries && ${#unfinished[@]} > 0; try++)); do
  submit "${unfinished[@]}"
  wait_for_arrays
  for index in "${unfinished[@]}"; do
    [[ -e ${log_of[index]} ]] || echo "the task never started" >"${log_of[index]}"
    ((try == tries)) || echo "task $index did not finish, and is tried again; see ${log_of[index]}"
  done
done

for index in "${!log_of[@]}"; do
  [[ -e $marks/$index && -e ${log_of[index]} ]] || continue
  cat "${log_of[index]}"
  rm "${log_of[index]}"
done
((${#unfinished[@]} > 0)) || exit 0
tail -n 6 "${log_of[unfinished[0]]}" >&2
die "${#unfinished[@]} of $count tasks failed $tries times; the log of the first is ${log_of[unfinished[0]]}"
