#!/usr/bin/env bash
# Adds 20 recordings to a profile of 40 and to one of 400, and one correction to each.
# usage: bench/learning.sh TASKS
#
# The speaker is simulated, since no real one here has so many recordings.
source "$(dirname "$0")/common.sh"

pretrained=${PRETRAINED:-parakeet,whisper-small}
quietly "$MEANT" fetch "$pretrained" >/dev/null
"$root/egs/simulated/local/make_speaker.sh" --enroll 400 --test 21 . speaker
EVERY=10 sample_of "$PWD/speaker/enroll" 40
sample_of "$PWD/speaker/enroll" 400
EVERY=21 sample_of "$PWD/speaker/test" correction
sample_of "$PWD/speaker/test" batch
sed -i 1d batch/{text,wav.scp}

for count in 40 400; do
  say "enrolling $count recordings"
  quietly "$MEANT" enroll --pretrained "$pretrained" --data $count --out $count.profile
  measure "batch$count" "$MEANT" enroll --jobs 1 --from $count.profile --data batch --out more.profile
  measure "correction$count" "$MEANT" enroll --jobs 1 --from $count.profile --no-training --data correction --out more.profile
done
figure "Adding 20 recordings to 400, CPU s, beside adding them to 40" "$(<batch400.cpu)" "$(<batch40.cpu)" "at most 1.3"
figure "  memory, MB" "$(<batch400.megabytes)" "$(<batch40.megabytes)" "about 1"
figure "A correction to 400, CPU s, beside one to 40" "$(<correction400.cpu)" "$(<correction40.cpu)" "about 1"
