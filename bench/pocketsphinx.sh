# shellcheck shell=bash disable=SC2154
# PocketSphinx's English model as a peer, with its default settings.

readonly sphinx_model=/usr/share/pocketsphinx/model/en-us/en-us

# usage: sphinx_dictionary LEXICON
sphinx_dictionary() { awk '{ if (seen[$1]++) $1 = $1 "(" seen[$1] ")"; print }' "$1"; }

# usage: sphinx_text HYPOTHESES      prints them as Kaldi text
sphinx_text() { sed -E 's/^(.*)\(([^ ]+) [^ ]+\)$/\2 \1/' "$1"; }

# Makes ./trainable, the packaged model in the form that SphinxTrain adapts.
unpack_sphinx_model() {
  cp -rL "$sphinx_model" trainable
  "$programs/bench-mixture_weights" trainable/sendump trainable/mixture_weights
  rm trainable/sendump
  quietly pocketsphinx_mdef_convert -text trainable/mdef mdef.txt
}

# usage: adapt_sphinx_model DATA DICTIONARY MODEL      by MAP
adapt_sphinx_model() {
  local tools=(/usr/lib/*/sphinxtrain/bw /usr/lib/sphinxtrain/bw) bw
  for bw in "${tools[@]}"; do [[ ! -x $bw ]] || break; done
  rm -rf takes counts "$3"
  as_wav "$1" takes
  mkdir counts
  cp -r trainable "$3"
  awk 'NR == FNR { id = $1; $1 = ""; text[id] = $0; next } { print "<s>" text[$1] " </s> (" $1 ")" }' \
    "$1/text" takes/ids >takes/text
  quietly sphinx_fe -argfile trainable/feat.params -samprate 16000 -mswav yes \
    -c takes/ids -di takes -ei wav -do takes -eo mfc >/dev/null
  quietly "$bw" -hmmdir trainable -moddeffn mdef.txt -ts2cbfn .ptm. -feat 1s_c_d_dd \
    -svspec 0-12/13-25/26-38 -cmn current -agc none -dictfn "$2" \
    -ctlfn takes/ids -cepdir takes -lsnfn takes/text -accumdir counts >/dev/null
  local flags=() part
  for part in mean:means var:variances mixw:mixture_weights tmat:transition_matrices; do
    flags+=("-${part%:*}fn" "trainable/${part#*:}" "-map${part%:*}fn" "$3/${part#*:}")
  done
  quietly "${bw%/*}/map_adapt" -moddeffn mdef.txt -ts2cbfn .ptm. -accumdir counts "${flags[@]}" \
    >/dev/null
}

# usage: sphinx_transcribe NAME MODEL DICTIONARY ARPA DATA      measured under NAME; prints Kaldi text
sphinx_transcribe() {
  rm -rf test
  as_wav "$5" test
  measure "$1" pocketsphinx_batch -hmm "$2" -dict "$3" -lm "$4" -ctl test/ids \
    -adcin yes -adchdr 44 -cepdir test -cepext .wav -hyp test/hypotheses >/dev/null
  sphinx_text test/hypotheses
}
