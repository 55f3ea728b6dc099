# shellcheck shell=bash
# For script tests that need speech. Source it after cli.sh.
command -v flite >/dev/null || skip "flite is absent"
command -v sox >/dev/null || skip "sox is absent"

# Flags of `meant enroll` that leave out its slowest part.
# shellcheck disable=SC2034
quickly=(--without network-adaptation)

# Makes lexicon.txt, lm.arpa and the simulated speaker s/{enroll,test,habits}.
# shellcheck disable=SC2154
make_speaker() { "$root/egs/simulated/local/make_speaker.sh" --voice kal16 "$@" . s; }

# usage: word_errors REFERENCE HYPOTHESIS
word_errors() { meant score "$1" "$2" | awk '{ print $4 }'; }

# usage: say_take PATH TRANSCRIPT [SPOKEN]
say_take() {
  mkdir -p "$(dirname "$1")"
  echo "$2" >"$1.txt"
  flite -voice slt -t "${3:-$2}" -o "$1.wav"
}
