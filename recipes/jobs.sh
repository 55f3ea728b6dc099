# shellcheck shell=bash disable=SC2154  # stages.sh joins these files
# Jobs: commands that are run again only when something that they depend on has changed.

# Where and on how many cores a command runs changes no result, so is no part of a job's arguments.
meant() {
  if [[ $cmd == slurm && $1 == train ]]; then
    "$program" "$@" --jobs "$jobs" --cmd "$recipes/slurm.sh"
  else
    "$program" "$@" --jobs "$threads"
  fi
}

# usage: skipping_unreadable meant COMMAND...
# Succeeds also when meant did some of the recordings, and named the others.
skipping_unreadable() {
  local status=0 messages
  { messages=$("$@" 2>&1 >&6) || status=$?; } 6>&1
  [[ -z $messages ]] || echo "$messages" >&2
  ((status == 1)) && [[ ${messages##*$'\n'} =~ ^meant:\ (skipped\ )?([0-9]+)\ of\ ([0-9]+)\ recording ]] &&
    ((BASH_REMATCH[2] < BASH_REMATCH[3])) || return "$status"
}

digest() { md5sum | cut -d ' ' -f 1; }

# Prints each argument and, where it is an absolute path, the digests of what is there.
describe() {
  local argument
  for argument; do
    printf '%s\n' "$argument"
    [[ $argument != /* || ! -e $argument ]] ||
      find -L "$argument" -type f -print0 | sort -z | xargs -0 -r md5sum
  done
}

# usage: [also_reads=PATH] [also_writes=FILE] job OUTPUT COMMAND...
# Makes OUTPUT, unless a finished run made it with the same program, arguments and input files.
# A command that does not have OUTPUT among its arguments writes it to standard output.
job() {
  local output=$1 name=${1#"$work"/} argument inputs=() stdout=$1.partial key
  local key_file=$work/.keys/$name log=$work/log/$name.log
  for argument in "${@:2}" "${also_reads-}"; do
    if [[ $argument == "$output" ]]; then
      stdout=$log
    elif [[ $argument != "${also_writes-}" ]]; then
      inputs+=("$argument")
    fi
  done
  key=$(describe "$program_digest" "${inputs[@]}" | digest)
  if [[ -e $output && -e ${also_writes:-$output} && -f $key_file && $(<"$key_file") == "$key" ]]; then
    echo "up to date: $name"
    return
  fi

  mkdir -p "${output%/*}" "${key_file%/*}" "${log%/*}"
  rm -rf "$key_file" "$output" "$output.partial"
  echo "making $name: ${*:2}" | tee "$log"
  # In the background, because a condition would switch off `set -e` inside the command.
  "${@:2}" >>"$stdout" 2>>"$log" &
  wait $! || fail_job "$name" $? "$log"
  [[ $stdout == "$log" ]] || mv "$stdout" "$output"
  echo "$key" >"$key_file"
  sed 1d "$log"
}

# usage: fail_job NAME STATUS LOG
fail_job() {
  {
    echo "making $1 ended with status $2:"
    sed 1d "$3" | tail -n 6
  } | tee "$work/log/cause"
  exit 1
}

# usage: in_parallel FUNCTION ITEM...
# Calls the function on each item, sharing --jobs among the calls. After a failure it starts no
# more, lets the others finish, and fails.
in_parallel() {
  local function=$1 item running=0 failed=0
  shift
  local width=$(($# < jobs ? $# : jobs))
  local threads=$((jobs / (width > 0 ? width : 1)))
  # Each call reports its end on a pipe: `wait -n` overlooks a call that ended before it.
  local pipe=$work/.finished status ends
  rm -f "$pipe" && mkfifo "$pipe"
  exec {ends}<>"$pipe"
  for item; do
    if ((running == width)); then
      read -r -u "$ends" status
      running=$((running - 1)) failed=$((failed || status))
    fi
    ((!failed)) || break
    {
      "$function" "$item" &
      wait $! && echo 0 >&"$ends" || echo 1 >&"$ends"
    } &
    running=$((running + 1))
  done
  for (( ; running > 0; running--)); do
    read -r -u "$ends" status
    failed=$((failed || status))
  done
  rm "$pipe"
  return "$failed"
}

# usage: end_descendants PID
end_descendants() {
  local status child
  for status in $(grep -ls "^PPid:[[:space:]]*$1\$" /proc/[0-9]*/status || true); do
    child=${status//[^0-9]/}
    # Stopped first, so that it starts nothing new meanwhile.
    kill -STOP "$child" 2>/dev/null || continue
    end_descendants "$child"
    { kill -TERM "$child" && kill -CONT "$child"; } 2>/dev/null || true
  done
}
