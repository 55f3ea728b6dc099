#!/usr/bin/env bash
# One small recipe from nothing to its report: a simulated speaker, and a model of the same voice.
source "$(dirname "$0")/support.sh"
"$root/egs/simulated/local/make_speaker.sh" --voice kal16 --severity none --enroll 40 --test 1 typical voice
meant train --data typical/voice/enroll --lexicon typical/lexicon.txt --out voice.model 2>/dev/null

"$root/egs/simulated/run.sh" --work work --model voice.model --speakers kal16-mild \
  --enroll-sentences 10 --test-sentences 5 >table
expect_results work kal16-mild:4 kal16-mild:10
expect_contains "$(<table)" wfst
expect_contains "$(<work/report.html)" "The speech is simulated"
expect_equal "$(cd work/results/kal16-mild && echo */lambda-*)" "$(echo 10/lambda-{0.25,0.5,0.75,0,1}.hyp)"
# Half of the words are the frame's, so guessing the others would get nearly 50% wrong.
read -r _ error_rate _ < <(meant score work/results/kal16-mild/{reference,10/best.hyp})
expect_near "$error_rate" 0 30

# The same speaker as a corpus of audio alone, with the transcripts elsewhere.
mkdir -p corpora/simulated/kal16-mild tasks
cp work/corpus/kal16-mild/*/wav/* corpora/simulated/kal16-mild
expect_failure 1 --transcripts "$root/egs/simulated/run.sh" --corpus corpora/simulated --work apart
cp -r work/corpus tasks/simulated
recipe simulated corpora/simulated apart --stop-stage 2
expect_equal "$(listing apart test)" "$(listing work test)"
expect_contains "$(<apart/data/by-speaker/kal16-mild/test/wav.scp)" /corpora/simulated/
