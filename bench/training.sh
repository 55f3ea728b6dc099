#!/usr/bin/env bash
# Trains monophones, then triphones, on AN4 with meant and with SphinxTrain, and tests both models.
# usage: bench/training.sh TASKS
#
# TASKS/an4 holds the data directories train/ and test/, lexicon.txt and lm.arpa. Both trainers start
# from the same WAV files, on one thread, with their default settings; SphinxTrain's were made for
# AN4.
source "$(dirname "$0")/common.sh"
source "$root/bench/pocketsphinx.sh"

task=$tasks/an4
readonly sphinxtrain=(/usr/lib/*/sphinxtrain/scripts/..)

# usage: prepare_part train|test      as a data directory, and in SphinxTrain's layout
prepare_part() {
  local id path
  mkdir "$1"
  cp "$task/$1"/{text,utt2spk} "$1"
  while read -r id path; do
    sox "$path" -b 16 "wav/$id.wav"
    echo "$id $PWD/wav/$id.wav"
  done < <(recordings_of "$task/$1") >"$1/wav.scp"
  cut -d ' ' -f 1 "$1/text" >"etc/an4_$1.fileids"
  sed -E 's|^([^ ]+) (.*)|<s> \2 </s> (\1)|' "$1/text" >"etc/an4_$1.transcription"
}

configure_sphinxtrain() {
  sphinx_dictionary "$task/lexicon.txt" >etc/an4.dic
  { cut -d ' ' -f 2- etc/an4.dic | tr ' ' '\n' && echo SIL; } | sort -u >etc/an4.phone
  printf '%s SIL\n' '<s>' '</s>' '<sil>' >etc/an4.filler
  cp "$task/lm.arpa" "${sphinxtrain[0]}/etc/feat.params" etc
  # What `sphinxtrain setup` does; Debian's does not find its own scripts.
  sed -e "s|___DB_NAME___|an4|; s|___BASE_DIR___|$PWD|; s|___SPHINXTRAIN_DIR___|${sphinxtrain[0]}|" \
    -e "s|___SPHINXTRAIN_BIN_DIR___|/usr/lib/sphinxtrain|; s|[^/]*\.lm\.DMP|lm.arpa|" \
    "${sphinxtrain[0]}/etc/sphinx_train.cfg" >etc/sphinx_train.cfg
}

mkdir wav etc
prepare_part train
prepare_part test
configure_sphinxtrain

say "training with meant"
measure ours "$MEANT" train --jobs 1 --data train --lexicon "$task/lexicon.txt" --context tri --out model
quietly "$MEANT" transcribe --model model --lexicon "$task/lexicon.txt" --lm "$task/lm.arpa" \
  --data test >ours.text

say "training with SphinxTrain"
export PERL_USE_UNSAFE_INC=1
for script in 000.comp_feat/slave_feat.pl 20.ci_hmm/slave_convg.pl 30.cd_hmm_untied/slave_convg.pl \
  40.buildtrees/slave.treebuilder.pl 45.prunetree/slave.state-tying.pl 50.cd_hmm_tied/slave_convg.pl; do
  measure peer perl "${sphinxtrain[0]}/scripts/$script" >/dev/null
done
quietly perl "${sphinxtrain[0]}/scripts/decode/psdecode.pl" >/dev/null
sphinx_text result/an4-1-1.match >peer.text

figure "Training on AN4, CPU s, beside SphinxTrain" "$(total ours.cpu)" "$(total peer.cpu)" "at most 0.2"
figure "  word errors, %" "$(word_error_rate test/text ours.text)" \
  "$(word_error_rate test/text peer.text)" "below 1"
