#!/usr/bin/env bash
# Makes a simulated impaired speaker: a Flite voice that says "the X is Y the Z" slowly, with
# pauses, noise and planted habits of mispronunciation. The same options give the same bytes.
set -euo pipefail
export LC_ALL=C
here=$(dirname "$0")

usage() {
  cat >&2 <<'END'
usage: make_speaker.sh [OPTION VALUE...] FOLDER NAME
Writes FOLDER/{lexicon.txt,lm.arpa} and replaces FOLDER/NAME/{habits,enroll,test}.
  --voice     awb, kal16, rms or slt (rms)
  --severity  none, mild, moderate or severe (moderate)
  --seed      with NAME, decides the habits and the sentences (1)
  --enroll    sentences for enrolment (34)
  --test      sentences for testing (40)
  --say       a file of lines of up to six words, to be said into FOLDER/NAME/said
  --jobs      cores to use (all)
END
  exit 2
}

voice=rms severity=moderate seed=1 enroll=34 test=40 say=/dev/null jobs=$(nproc)
while [[ ${1-} == --* ]]; do
  [[ $# -ge 2 && $1 =~ ^--(voice|severity|seed|enroll|test|say|jobs)$ ]] || usage
  declare "${1#--}=$2"
  shift 2
done
[[ $# == 2 && $2 =~ ^[A-Za-z0-9_-]+$ && $voice =~ ^(awb|kal16|rms|slt)$ ]] || usage
[[ "$seed $enroll $test $jobs" =~ ^[0-9]+(\ [1-9][0-9]*){3}$ ]] || usage
folder=$1 name=$2
speaker=$folder/$name
awk=${AWK:-awk}
cmudict=/usr/share/pocketsphinx/model/en-us/cmudict-en-us.dict

# usage: synthesize WAV STRETCH NOISE_START WORD...      (a line from sentences.awk)
synthesize() {
  local clean=$1.clean.wav entries=$1.lexicon text='' word
  for word in "${@:4}"; do
    if [[ $word == , ]]; then
      text=${text%,},
    else
      text+=" ${word%%,*}"
      word=${word/,/ : }
      echo "${word//,/ }"
    fi
  done >"$entries"
  flite -voice "$voice" -add_lex "$entries" --setf duration_stretch="$2" -t "$text" -o "$clean" &&
    sox -R -m -v 0.7 "$clean" -v 1 "|sox -R noise.wav -p trim $3 $(soxi -D "$clean")" -b 16 "$1" &&
    rm "$clean" "$entries"
}
export -f synthesize
export voice

draw=("$awk" -v name="$name" -v seed="$seed" -f "$here/random.awk")
habits=$("${draw[@]}" -v severity="$severity" -f "$here/habits.awk")
rm -rf "$speaker"/{enroll,test,said}
mkdir -p "$speaker"/{enroll,test}/wav
[[ ! -s $say ]] || mkdir -p "$speaker/said/wav"
echo "$habits" >"$speaker/habits"
OUT=$folder "$awk" -f "$here/frame.awk" "$here/words.txt" "$cmudict"
recordings=$(OUT=$speaker "${draw[@]}" -v enroll="$enroll" -v test="$test" \
  -f "$here/sentences.awk" "$here/words.txt" "$folder/lexicon.txt" "$speaker/habits" "$cmudict" "$say")

cd "$speaker"
sox -R -n -r 16000 -c 1 -b 16 noise.wav synth 30 pinknoise vol 0.015
xargs -L 1 -P "$jobs" bash -c 'synthesize "$@"' synthesize <<<"$recordings"
rm noise.wav
