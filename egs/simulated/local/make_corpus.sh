# shellcheck shell=bash disable=SC2154  # run.sh sources this
# The stage that makes a mild and a severe speaker of each voice, unless there is a --corpus.

# usage: make_speaker VOICE-SEVERITY OPTION...
make_speaker() {
  "$egs/local/make_speaker.sh" --voice "${1%-*}" --severity "${1#*-}" --jobs "$jobs" "${@:2}" \
    "$corpus" "$1"
}

make_corpus() {
  local name made=0 names=({awb,kal16,rms,slt}-{mild,severe})
  is_english || names=({f3,m3}-{mild,severe})
  if [[ $corpus != "$work/corpus" ]]; then
    progress "not needed: --corpus is given"
    return
  fi
  for name in "${names[@]}"; do
    [[ -z $speakers || ,${speakers,,}, == *,$name,* ]] || continue
    ((made++ < ${max_speakers:-${#names[@]}})) || break
    also_reads=$egs/local also_writes=$corpus/$name/test/text job "$corpus/$name.made" \
      make_speaker "$name" --language "${language%%-*}" --seed "$seed" --enroll "$enroll_sentences" --test "$test_sentences"
  done
  ((made > 0)) || die "--speakers: the speakers that can be made are ${names[*]}"
}
