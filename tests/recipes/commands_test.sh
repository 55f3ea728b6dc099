#!/usr/bin/env bash
# egs/commands, on five words that Flite says at three speeds.
source "$(dirname "$0")/support.sh"

corpus="my corpus/kal"
mkdir -p "$corpus"/{enroll,test}
for take in enroll:0.9 enroll:1.3 test:1.1; do
  for word in water television please doctor window; do
    id=$word-${take#*:} data=$corpus/${take%:*}
    flite -voice kal16 --setf "duration_stretch=${take#*:}" -t $word -o "$data/$id.wav"
    echo "$id $id.wav" >>"$data/wav.scp"
    echo "$id $word" >>"$data/text"
  done
done
"$root/egs/commands/run.sh" --corpus "my corpus" --work "my work" --malay-voices f2 >said 2>&1 ||
  fail "egs/commands failed: $(<said)"

results=$(<"my work/results.csv")
expect_contains "$results" "words,clean,1,kal,5,5,0,0,100.00"
expect_contains "$results" "noise,near-cancelled,1,kal,5,5,0,0,100.00"
expect_contains "$results" "left-out-1,known,2,kal,2,2,0,0,100.00"
expect_contains "$results" "left-out-1,unknown,2,kal,3,0,3,0,0.00"
expect_contains "$results" "simulated-malay,clean,2,f2,50,50,0,0,100.00"
expect_contains "$(<"my work/report.html")" "<svg"

# At 0 dB the word doubles the power of the noise that leads up to it.
power() { sox "my work/exp/kal/near/mono/000004.wav" -n trim "$@" stats 2>&1 | awk '/^RMS lev/ { print $NF }'; }
expect_near "$(awk -v word="$(power 0.3 -0.3)" -v lead="$(power 0 0.3)" 'BEGIN { print word - lead }')" 3 0.7
