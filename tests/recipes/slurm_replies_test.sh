#!/usr/bin/env bash
# recipes/slurm.sh against a stand-in for a cluster that has a low limit, and is not the default one.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"

mkdir bin
cat >bin/sbatch <<'END'
#!/usr/bin/env bash
# Holds the array until squeue has been asked about it on the right cluster.
[[ $* =~ --array\ 0-([01])\  ]] || exit 1
id=$(($(find . -name 'job-*' | wc -l) + 7))
cat >"job-$id"
echo "${BASH_REMATCH[1]}" >"waiting-$id"
printf '%s\n' "Welcome to the cluster" "$id;far"
END
cat >bin/squeue <<'END'
#!/usr/bin/env bash
[[ $1 == --clusters=far ]] || exit 0
for waiting in waiting-*; do
  for task in $(seq 0 "$(<"$waiting")"); do SLURM_ARRAY_TASK_ID=$task bash "job-${waiting#*-}" >&2; done
  echo " ${waiting#*-} "
done
END
printf '%s\n' '#!/bin/sh' 'echo "MaxArraySize = 1001"' 'echo "SchedulerParameters = defer,max_array_tasks=2,bf_continue"' >bin/scontrol
chmod +x bin/*

PATH=$PWD/bin:$PATH "$root/recipes/slurm.sh" 3 touch
expect_equal "$(echo job-* [0-9])" "job-7 job-8 0 1 2"
