#!/usr/bin/env bash
# The stages' machinery: what is redone and when, failures, kills and options. A stand-in for meant
# records its calls, and can fail or hang on the one that matches a pattern.
source "$(dirname "$0")/support.sh"

cat >program <<'END'
#!/usr/bin/env bash
[[ $1 != check ]] || exec "$REAL_MEANT" "$@"
call=$1
[[ $* =~ /exp/([^/]*/[0-9]+)/ ]] && call+=" ${BASH_REMATCH[1]}"
[[ $1 == lm || $1 == report ]] || echo "$call" >>"$CALLS"
[[ $call != "${FAIL_AT-}" ]] || { echo "meant: the planted cause" >&2 && exit 1; }
[[ $call != "${HANG_AT-}" ]] || { echo $$ >"$CALLS.hung" && exec sleep 600; }
echo "output of $1"
while (($# > 1)); do
  [[ $1 != --out && $1 != --heard ]] || echo "$call $RANDOM$RANDOM" >"$2"
  [[ $call != lm || $1 != --out ]] || echo "-1 WORD" >"$2"
  shift
done
END
chmod +x program
export REAL_MEANT=$MEANT
export MEANT=$scratch/program CALLS=$scratch/calls MEANT_MODELS=$scratch/models
put models/english-16k.model one
put ./lexicon "WORD W ER D"
for name in {ann,bob}/{1,2,3,4}; do
  put "corpus/$name.wav" "$(printf '%50s' "$name")"
  put "corpus/$name.txt" word
done
run=("$root/egs/custom/run.sh" --corpus corpus --work "the wörk" --lexicon lexicon --sizes '1,2' --lambdas none)

# usage: expect_redone CALLS OPTION...      the distinct calls, sorted, with commas between them
expect_redone() {
  : >calls
  "${run[@]}" "${@:2}" >said 2>&1 || fail "$(<said)"
  expect_equal "redone: $(sort -u calls | paste -sd ,)" "redone: $1"
}
everything=$(printf '%s\n' {enroll,transcribe}\ {ann,bob}/{1,2} | paste -sd ,)

expect_redone "enroll ann/1,enroll ann/2,enroll bob/1,enroll bob/2" --stop-stage 2
expect_redone "transcribe ann/1,transcribe ann/2,transcribe bob/1,transcribe bob/2" --stage 3
expect_contains "$(<said)" "output of report"
expect_equal "$(cd "the wörk/log" && echo ./*.log)" \
  "./0-prepare-data.log ./1-prepare-language.log ./2-enrol-speakers.log ./3-decode.log ./4-score-and-report.log"
expect_equal "$(cut -d ' ' -f 1 "the wörk"/data/by-speaker/ann/{enroll-1,enroll-2,test}/text | xargs)" \
  "ann-1 ann-1 ann-3 ann-2 ann-4"

# Only what depends on a change is redone.
expect_redone "" --jobs 5
echo again >>corpus/bob/3.wav
expect_redone "enroll bob/2,transcribe bob/2"
echo again >>corpus/ann/2.wav
expect_redone "transcribe ann/1,transcribe ann/2"
rm "the wörk/exp/ann/1/wfst.heard"
expect_redone "transcribe ann/1"
expect_redone "transcribe ann/2,transcribe bob/2" --lambdas 0.5
expect_redone "" --speakers bob --sizes 1
expect_equal "$(cd "the wörk/results" && echo ./*/*/)" ./bob/1/
expect_redone ""
for changed in lexicon models/english-16k.model program; do
  echo "# changed" >>$changed
  expect_redone "$everything"
done
expect_redone "$everything" --enroll-options "--without map"

# A failure stops the run with its cause, and finished work stays.
: >calls
FAIL_AT="enroll bob/1" expect_failure 1 "the planted cause" "${run[@]}" --jobs 1
expect_equal "$(paste -sd , calls)" "enroll ann/1,enroll ann/2,enroll bob/1"
expect_redone "enroll bob/1,enroll bob/2" --stop-stage 2
FAIL_AT="transcribe ann/2" expect_failure 1 "stage 3 (decode) failed" "${run[@]}"

# So it does after a signal, which ends the job too, and after the whole run is killed.
for signal in TERM KILL; do
  rm -f calls.hung
  echo "# changed" >>lexicon
  HANG_AT="enroll bob/2" setsid "${run[@]}" --jobs 1 2>/dev/null &
  until [[ -s calls.hung ]]; do kill -0 $! && sleep 0.05; done
  if [[ $signal == TERM ]]; then
    expect_failure 1 "another run is using" "${run[@]}"
    kill -TERM $!
  else
    kill -KILL -- -$!
  fi
  wait $! 2>/dev/null && fail "a killed run succeeded"
  expect_redone "enroll bob/2" --stop-stage 2
done

expect_failure 1 "run the earlier stages first" "${run[@]}" --work new --stage 2
expect_failure 1 "there is no eve to test; there are: ann, bob" "${run[@]}" --speakers eve
expect_failure 1 "found no recordings" "${run[@]}" --corpus models
expect_failure 2 "there is no option --stages" "${run[@]}" --stages 1
expect_failure 2 '--jobs cannot be "0"' "${run[@]}" --jobs 0
expect_failure 2 "--model needs a value" "${run[@]}" --model
expect_failure 2 "absent is not a folder" "${run[@]}" --corpus=absent
put mine/data/notes precious
expect_failure 2 "that no recipe made" "${run[@]}" --work mine
printf '%s\t%s\t%s\t%s\tWORD\n' train a 1 x.wav test b 2 x.wav >leaky
BYTES=<(printf 'x.wav\t99\n') expect_failure 1 "x.wav is a test recording" \
  awk -F '\t' -f "$root/recipes/check_listing.awk" leaky

for script in "$root"/egs/*/run.sh; do
  [[ $script == */demo/* ]] || expect_contains "$("$script" --help)" "0  "
done
