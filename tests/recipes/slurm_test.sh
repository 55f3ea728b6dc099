#!/usr/bin/env bash
# --cmd slurm, on a real Slurm: the local run's bytes, retries, failures and interruptions.
source "$(dirname "$0")/../support/slurm.sh"
source "$(dirname "$0")/support.sh"
start_slurm

# A small AN4, of two speakers to train on and three to enrol.
put corpus/etc/an4.dic "YES Y EH S" "NO N OW" "GO G OW"
for speaker in ann bob cat dan eve; do
  if [[ $speaker < c ]]; then list=corpus/etc/an4_train; else list=corpus/etc/an4_test; fi
  n=0
  for text in "YES NO" "NO GO YES" "GO YES"; do
    id=an$((++n))-$speaker-b
    speak "corpus/wav/$speaker/$id.wav" "$text"
    echo "<s> $text </s> ($id)" >>"$list.transcription"
  done
done

# The real program, which notes where it runs, and can fail or hang on a call that matches a pattern.
cat >program <<END
#!/usr/bin/env bash
echo "\$1 \${SLURM_ARRAY_JOB_ID:+in a task}" >>"$scratch/calls"
[[ \$* != \${FAIL_AT-} ]] || { echo "meant: the planted cause" >&2 && exit 1; }
if [[ \$* == \${HANG_AT-} && ! -e "$scratch/hung" ]]; then
  echo "\${SLURM_ARRAY_JOB_ID}_\$SLURM_ARRAY_TASK_ID" >"$scratch/hung"
  exec sleep 600
fi
exec "$MEANT" "\$@"
END
chmod +x program
MEANT=$scratch/program
work="the 100% wörk"
run=("$root/egs/an4/run.sh" --corpus corpus --sizes 1 --lambdas none --train-options "--gaussians 40")
on_slurm=("${run[@]}" --work "$work" --cmd slurm --slurm-options "--time=10")
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

"${run[@]}" --work local --jobs 1 &>said || fail "$(<said)"

# One speaker's task is killed on the way, and no result shows it.
rm calls
HANG_AT='enroll*/dan/*' "${on_slurm[@]}" &>said &
recipe=$!
has_hung() { [[ -s hung ]] || { kill -0 $recipe || fail "$(<said)" && false; }; }
await has_hung
scancel "$(<hung)"
wait $recipe || fail "$(<said)"
cmp {local,"$work"}/models/an4.model
diff -r {local,"$work"}/exp
cmp {local,"$work"}/results.csv
expect_contains "$(<"$work/log/4-enrol-speakers.log")" "task 1 did not finish, and is tried again"
expect_equal "$(grep -c '^enroll in a task' calls) $(grep -c '^transcribe in a task' calls)" "4 15"
# Each pass of training was a job array, and left nothing behind.
(($(grep -c _slurm_rpc_submit_batch_job slurm/slurmctld.log) > 20)) || fail "training ran locally"
expect_equal "$(ls -A "$work/models")" an4.model

# Whisper is taught in the tasks too.
if HF_HUB_OFFLINE=1 meant fetch whisper-tiny &>/dev/null; then
  rm calls
  "${run[@]}" --work taught --model local/models/an4.model --speakers cat --pretrained whisper-tiny --cmd slurm &>said || fail "$(<said)"
  expect_equal "$(grep -c '^enroll in a task' calls) $(grep -c '^transcribe in a task' calls)" "1 7"
  expect_contains "$(<taught/results.csv)" ,tuned,
else
  has_skipped_whisper=1
fi

# A task that keeps failing stops the recipe, which names its log.
rm calls "$work"/exp/*/1/profile
FAIL_AT='enroll*/eve/*' expect_failure 1 "the planted cause" "${on_slurm[@]}" --stage 4
expect_equal "$(sort calls | uniq -c | xargs)" "5 enroll in a task"
log=$(sed -n 's/^1 of 3 tasks failed 3 times; the log of the first is //p' "$work/log/cause")
expect_contains "$(<"$log")" "the planted cause"
expect_failure 1 "invalid partition" "${on_slurm[@]}" --stage 4 --slurm-options "--partition=none"

# An interrupted run takes its tasks with it. Those of a killed run are ended by the next.
for signal in TERM KILL; do
  rm hung
  HANG_AT='enroll*/eve/*' setsid "${on_slurm[@]}" --stage 4 &>said &
  recipe=$!
  await has_hung
  if [[ $signal == TERM ]]; then kill -TERM $recipe; else kill -KILL -- -$recipe; fi
  wait $recipe 2>/dev/null && fail "a killed run succeeded"
  [[ $signal == TERM ]] || "${on_slurm[@]}" --stage 4 --stop-stage 4 &>said || fail "$(<said)"
  await queue_is_empty
done
diff -r {local,"$work"}/exp
[[ ! -v has_skipped_whisper ]] || skip "whisper-tiny is absent; the rest passed"
