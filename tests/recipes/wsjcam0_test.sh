#!/usr/bin/env bash
# WSJCAM0: shortened SPHERE, the marks in .dot files, BEEP, and its model used for Nemours.
source "$(dirname "$0")/support.sh"
command -v ffmpeg >/dev/null || skip "FFmpeg is not installed"
data=corpus/data/primary_microphone

# usage: utterance SET ID SPOKEN TRANSCRIPT
utterance() {
  local name=$data/$1/${2:0:3}/$2 samples
  speak "$name.wv2" "$3" -t sph
  samples=$(soxi -s "$name.wv2")
  printf '%-1024s' "$(printf '%s\n' NIST_1A '   1024' 'channel_count -i 1' "sample_count -i $samples" \
    'sample_rate -i 16000' 'sample_n_bytes -i 2' 'sample_byte_format -s2 01' \
    'sample_coding -s26 pcm,embedded-shorten-v2.00' end_head)"$'\n' >"$name.wv1"
  sox -t sph "$name.wv2" -t s16 - | od -An -v -td2 -w2 |
    gawk -f "$root/tests/recipes/shorten.awk" >>"$name.wv1"
  echo "$4 ($2)" >>"${name%??}00.dot"
}
utterance si_tr c02c0201 "the cat is chasing the dog period" 'The cat [door_slam] is cha:sing the dog \.PERIOD'
utterance si_tr c02c0202 "the dog's washing" "[<breath] The *dog\\'s* . !washing ~"
utterance si_tr c02a0101 "the cat" "The cat"
utterance si_dt c31c0201 "the dog is washing" "The dog is <washing>"
utterance si_dt c31c0202 "the cat is washing" "The cat is washing"
put $data/etc/si_tr.dot "$(<$data/si_tr/c02/c02c0200.dot)"
put corpus/beep/beep-1.0 '# BEEP' $'</s>\tsil' $'<s>\tsil' $'CAT\t\tk ae t' $'CHASING\tch ey s ih ng' \
  $'DOG\td oh g' $'DOG\'S\td oh g z' $'IS\tih z' $'PERIOD\tp ia r ia d' $'THE\tdh ax' $'WASHING\tw oh sh ih ng'

recipe wsjcam0 corpus work
expect_listing work train "C02 C02C0201.WV1 THE CAT IS CHASING THE DOG PERIOD" "C02 C02C0202.WV1 THE DOG'S WASHING"
expect_listing work enroll "C31 C31C0201.WV1 THE DOG IS WASHING"
expect_listing work test "C31 C31C0202.WV1 THE CAT IS WASHING"
# The dictionary has 19 phones; with silence, 20 of 3 states of 8 Gaussians.
expect_contains "$(<work/log/2-train.log)" "--context mono --front-end paper --gaussians 480"
expect_results work c31:1
expect_same_in_other_case wsjcam0 corpus work upper

for number in 1 40; do
  speak nemours/BB/WAV/BB$number.WAV "the cat is chasing the dog"
  put nemours/BB/TXT/BB$number.TXT "the cat is chasing the dog"
done
recipe nemours nemours paper --model work/models/wsjcam0.model --lexicon corpus/beep/beep-1.0
expect_results paper BB:1
expect_contains "$(<paper/results/BB/1/wfst.heard)" "D OH G"
