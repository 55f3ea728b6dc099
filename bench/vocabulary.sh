#!/usr/bin/env bash
# Enrols and transcribes a reader of TASKS/librispeech with 2,600 and 26,000 words, and with a bigram
# and a trigram. The grammars' text is the other readers', padded with random sentences from CMUdict
# to the size of a real one. The default model may have heard the reader.
# usage: bench/vocabulary.sh TASKS
source "$(dirname "$0")/common.sh"

train=$tasks/librispeech/train
cmudict=/usr/share/pocketsphinx/model/en-us/cmudict-en-us.dict
reader=$(awk 'NR == 1 { print $2 }' "$train/utt2spk")
awk -v reader="$reader" '$2 == reader { print $1 }' "$train/utt2spk" >own
mkdir enroll test
for part in enroll:1,8 test:9,28; do
  sed -n "${part#*:}p" own >ids
  grep -wFf ids "$train/text" >"${part%:*}/text"
  recordings_of "$train" | grep -wFf ids >"${part%:*}/wav.scp"
done
grep -vwFf own "$train/text" | cut -d ' ' -f 2- | tr '[:upper:]' '[:lower:]' >others

# usage: text_of WORDS      the commonest words stay, and padding words are drawn by Zipf's law
text_of() {
  { tr ' ' '\n' <others | sort | uniq -c | sort -k 1,1nr -k 2 | awk '{ print $2 }' &&
    awk '$1 ~ /^[a-z]+$/ && NR % 4 == 0 { print $1 }' "$cmudict"; } >candidates
  awk -v size="$1" '
    FILENAME == ARGV[1] { spoken[$1]; next }
    FILENAME == ARGV[2] { if (n < size && ($1 in spoken) && !($1 in known)) known[words[++n] = $1]; next }
    { for (i = 1; i <= NF; i++) printf "%s", ($i in known) ? $i " " : "\n"; print "" }
    END {
      srand(1)
      for (i = 1; i <= 10 * n; i++) {
        printf "%s%s", words[i <= n ? i : int(100 * (n / 100) ^ rand())], i % 12 ? " " : "\n"
      }
    }' "$cmudict" candidates others
}

for run in 2600-2 26000-2 26000-3; do
  say "${run%-*} words, order ${run#*-}"
  text_of "${run%-*}" >text
  quietly "$MEANT" lm --text text --order "${run#*-}" --out lm.arpa
  measure "$run.enroll" "$MEANT" enroll --jobs 1 --data enroll --lm lm.arpa --out profile
  measure "$run" "$MEANT" transcribe --jobs 1 --profile profile --data test >"$run.text"
done
for order in 2 3; do
  run=26000-$order
  figure "Enrolling with 26,000 words at order $order, CPU s, beside the audio" \
    "$(<"$run.enroll.cpu")" "$(audio_seconds enroll)" "below 1"
  figure "  memory, MB, beside 2,600 words" \
    "$(<"$run.enroll.megabytes")" "$(<2600-2.enroll.megabytes)" "under 1,000 MB"
  figure "Transcribing with them, CPU s, beside the audio" \
    "$(<"$run.cpu")" "$(audio_seconds test)" "below 1"
  figure "  CPU s, beside 2,600 words" "$(<"$run.cpu")" "$(<2600-2.cpu)" ""
  figure "  memory, MB, beside 2,600 words" \
    "$(<"$run.megabytes")" "$(<2600-2.megabytes)" "under 1,000 MB"
done
figure "Word errors of the trigram, %, beside the bigram" \
  "$(word_error_rate test/text 26000-3.text)" "$(word_error_rate test/text 26000-2.text)" "about 1"
