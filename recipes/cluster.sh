# shellcheck shell=bash disable=SC2154  # stages.sh joins these files
# --cmd slurm: the recipe's shell stays where it was started, and hands its work to slurm.sh.

# Needs the lock on the work folder.
join_cluster() {
  local name
  command -v sbatch >/dev/null || die "--cmd slurm: sbatch is not installed"
  name=meant-$(digest <<<"$work" | cut -c 1-8)
  export MEANT_SLURM_LOGS=$work/log/slurm
  export MEANT_SLURM_OPTIONS="--cpus-per-task=$jobs ${slurm_options[*]} --job-name=$name"
  # The tasks of a run that was killed outright may still be writing here.
  unset "${!SQUEUE_@}" "${!SCANCEL_@}"
  scancel --user "$(id -un)" --name "$name" || die "--cmd slurm: Slurm does not answer"
  while [[ -n $(squeue --me --all --noheader --name "$name") ]]; do sleep 1; done
  rm -rf "$MEANT_SLURM_LOGS"/.finished-* "$work"/.task-*
}

# usage: task_script FUNCTION ITEM...
# Prints a script that calls the function on the item of a given index, with this shell's functions
# and its variables in lower case. What was exported reaches it through Slurm.
task_script() {
  local task_variable
  echo 'set -euo pipefail; shopt -s inherit_errexit nullglob; export LC_ALL=C'
  for task_variable in MEANT $(compgen -v | grep '^[a-z]' | grep -vxFf <(compgen -e)); do
    declare -p "$task_variable"
  done
  declare -f
  printf 'task_items=(%s)\n' "$(printf '%q ' "${@:2}")"
  # shellcheck disable=SC2016
  printf '%s\n' 'cmd=local threads=$jobs' 'exec 3>&1 4>/dev/null' "${1@Q}"' "${task_items[$1]}"'
}

# usage: distribute FUNCTION ITEM...
# Calls the function on each item, here or as a task of a job array. The calls share only files.
distribute() {
  if [[ $cmd == local ]] || (($# == 1)); then
    in_parallel "$@"
    return
  fi
  local script status=0
  script=$(mktemp "$work/.task-XXXXXX")
  task_script "$@" >"$script"
  progress "tasks for Slurm: $(($# - 1)); to follow them, see log/slurm/"
  "$recipes/slurm.sh" $(($# - 1)) bash "$script" || status=$?
  # A try that was made good may have left a cause. That of a real failure ends the stage's log.
  rm -f "$script" "$work/log/cause"
  return "$status"
}
