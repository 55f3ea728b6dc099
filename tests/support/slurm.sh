# shellcheck shell=bash disable=SC2154  # cli.sh sets scratch
# A Slurm of one node, for a script test. Source it before anything else, and call start_slurm after
# cli.sh. The test is run again in a network and under a host name of its own, so the daemons can
# reach, and be reached through, nothing but a private loopback. Their configuration, key and state
# are in the test's temporary folder, and they are stopped by process id.

cannot_run_slurm() {
  echo "SKIPPED: Slurm cannot run here: $*"
  exit 77
}

if [[ -z ${MEANT_TEST_IS_ISOLATED-} ]]; then
  PATH+=:/usr/sbin:/sbin
  for tool in slurmctld slurmd sbatch munged ip unshare; do
    command -v $tool >/dev/null || cannot_run_slurm "$tool is absent; see tools/install.sh slurm"
  done
  ((EUID == 0)) || cannot_run_slurm "slurmd needs root"
  unshare --net --uts true || cannot_run_slurm "this system allows no network namespace"
  MEANT_TEST_IS_ISOLATED=1 exec unshare --net --uts bash "$0" "$@"
fi

slurm_daemons=()

stop_slurm() {
  local n
  scancel --user root 2>/dev/null || true
  for ((n = 0; n < 50; n++)); do
    [[ -n $(squeue --noheader 2>/dev/null) ]] || break
    sleep 0.2
  done
  for ((n = ${#slurm_daemons[@]} - 1; n >= 0; n--)); do
    kill "${slurm_daemons[n]}" 2>/dev/null || true
    wait "${slurm_daemons[n]}" || true
  done
}

# usage: await COMMAND...      until it succeeds, for two minutes at most
await() {
  local deadline=$((SECONDS + 120))
  until "$@"; do
    ((SECONDS < deadline)) || fail "gave up waiting for: $*"$'\n'"$(tail "$scratch"/slurm/*.log)"
    sleep 0.1
  done
}

node_is_idle() { [[ $(sinfo --noheader --format %t 2>/dev/null) == idle ]]; }

# The node claims more processors than it may have, so that the tasks of one array run together.
# Arrays are kept short, so that a few tasks need several.
slurm_configuration() {
  cat <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=root
AuthInfo=socket=$1/munge.socket
StateSaveLocation=$1/state
SlurmdSpoolDir=$1/spool
SlurmctldPidFile=$1/slurmctld.pid
SlurmdPidFile=$1/slurmd.pid
SlurmctldLogFile=$1/slurmctld.log
SlurmdLogFile=$1/slurmd.log
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
SlurmdParameters=config_overrides
MaxArraySize=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8
PartitionName=test Nodes=localhost Default=YES
END
}

start_slurm() {
  local home=$scratch/slurm
  unset "${!SLURM_@}" "${!SBATCH_@}"
  export SLURM_CONF=$home/slurm.conf
  mkdir -p "$home"/{state,spool}
  slurm_configuration "$home" >"$SLURM_CONF"
  trap 'stop_slurm; rm -rf "$scratch"' EXIT
  trap 'exit 1' HUP INT TERM

  hostname localhost
  ip link set lo up
  # The C library resolves no IPv4 name on a host whose only address is 127.0.0.1.
  ip address add 127.0.0.2/8 dev lo
  (umask 077 && head -c 128 /dev/urandom >"$home/munge.key")
  # --force, since the temporary folder is closed to other users, whom munged expects to serve.
  munged --foreground --force --key-file "$home/munge.key" --socket "$home/munge.socket" \
    --pid-file "$home/munge.pid" --seed-file "$home/munge.seed" &>"$home/munged.log" &
  slurm_daemons+=($!)
  await test -S "$home/munge.socket"
  slurmctld -D &>/dev/null &
  slurm_daemons+=($!)
  slurmd -D &>/dev/null &
  slurm_daemons+=($!)
  await node_is_idle
}
