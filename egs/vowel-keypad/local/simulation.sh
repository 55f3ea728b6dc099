# shellcheck shell=bash disable=SC2154  # run.sh joins these files
# The stages on simulated speakers. Each is an unseen voice's vowels, cut from its sentences and set
# between pauses, with some vowels said as others.
#
#   voices/VOICE/tokens/                     the vowels, as raw audio
#   voices/VOICE/{sentences,own-text}        what is typed, and the voice's other sentences
#   voices/VOICE/SPEAKER/sounds/             the enrolment: one long recording
#   voices/VOICE/SPEAKER/SETUP/              a keypad, and what was typed on it

vowels='UW OW IY AE AO EY AY'
simulated=(unmerged merged-1 merged-2 merged-3)
# Meaning the left vowel, the speaker says the right one. The last pairs are far apart in typical speech.
declare -A merges=([unmerged]='' [merged-1]='EY=IY AO=OW' [merged-2]='AY=AE OW=UW'
  [merged-3]='AE=IY UW=AO EY=AY')
classifiers=(typical own adapted)
typists=(unmerged/adapted merged-1/{typical,own,adapted,alphabetical,own-text})
typing_methods=(plain bigram words)
raw_format=(-t raw -r 16000 -c 1 -b 16 -e signed)

voice_names() { listed voice | cut -d ' ' -f 2 | sort -u; }

for_each_voice() {
  local names
  need "$work/data/listing"
  mapfile -t names < <(voice_names)
  in_parallel "$1" "${names[@]}"
}

draw() {
  awk -F '\t' -v vowels="$vowels" -v takes="$takes" -f "$root/egs/simulated/local/random.awk" "$@"
}

# usage: cut_tokens VOICE FOLDER
cut_tokens() {
  local vowel number start duration audio
  mkdir -p "$2"
  sort -s -k 4,4nr "$work/times/standard.ctm" |
    draw -v voice="$1" -f "$egs/local/tokens.awk" "$work/data/listing" - >"$2/list"
  while IFS=$'\t' read -r _ vowel number start duration audio; do
    sox -V1 -R "$audio" "${raw_format[@]}" "$2/$vowel-$number.raw" \
      trim "$start" "$duration" fade 0.005 "$duration" 0.005 gain -n -6
  done <"$2/list"
  head -c 9600 /dev/zero >"$2/pause.raw" # 0.3 s
}

# usage: speak VOICE SPEAKER enroll|type SEED WAV      see speak.awk
speak() {
  local tokens=$work/voices/$1/tokens
  draw -v merges="${merges[$2]}" -v use="$3" -v seed="$4" -f "$egs/local/speak.awk" "$tokens/list" |
    (cd "$tokens" && xargs cat) |
    sox -V1 -R "${raw_format[@]}" - -b 16 "$5" dither -p 8
}

simulate_speakers() {
  local voice=$work/voices/$1 speaker
  need "$work/times/standard.ctm"
  rm -rf "$voice"
  cut_tokens "$1" "$voice/tokens"
  # The first ten words of the first sentences are typed. TIMIT's speakers share some sentences.
  VOICE=$1 OUT=$voice awk -F '\t' -v sentences="$sentences" '
    BEGIN { printf "" >(ENVIRON["OUT"] "/own-text") }
    $1 == "voice" && split($2, pair, " ") && pair[2] "" == ENVIRON["VOICE"] { lends[pair[1]] = 1 }
    $1 != "standard" || !($2 in lends) || seen[$5]++ { next }
    { print $5 >(ENVIRON["OUT"] (++count <= sentences ? "/first" : "/own-text")) }' "$work/data/listing"
  cut -d ' ' -f 1-10 "$voice/first" >"$voice/sentences"
  for speaker in "${simulated[@]}"; do
    mkdir -p "$voice/$speaker/sounds"
    NAMES=$voice/$speaker/sounds/all.txt speak "$1" "$speaker" enroll 1 "$voice/$speaker/sounds/all.wav"
  done
}

# usage: enrol_keypad VOICE SPEAKER SETUP FLAG...
# To find no two sounds that are told apart is a result, and leaves no keypad.
enrol_keypad() {
  local speaker=$work/voices/$1/$2 typical=(--typical "$work/models/discriminative.sounds")
  local out=$speaker/$3
  [[ $3 != own ]] || typical=()
  rm -rf "$out" && mkdir "$out"
  meant keypad enroll --data "$speaker/sounds" "${typical[@]}" --lm "$work/models/lm.arpa" "${@:4}" \
    --out "$out/keypad" >"$out/summary" 2>"$out/messages" ||
    grep -E 'no two sounds are told apart|a keypad needs' "$out/messages" || die "$(<"$out/messages")"
}

enrol_keypads() {
  local speaker classifier own_text=$work/voices/$1/own-text
  need "$own_text"
  for speaker in "${simulated[@]}"; do
    for classifier in "${classifiers[@]}"; do
      enrol_keypad "$1" "$speaker" "$classifier" --classifier "$classifier"
    done
  done
  enrol_keypad "$1" merged-1 alphabetical --layout alphabetical
  [[ ! -s $own_text ]] || enrol_keypad "$1" merged-1 own-text --text "$own_text"
}

# usage: type_on VOICE SPEAKER/SETUP
type_on() {
  local out=$work/voices/$1/$2 texts sounds n=0 method
  [[ -f $out/keypad ]] || return 0
  mapfile -t texts <"$work/voices/$1/sentences"
  mkdir -p "$out/typed"
  rm -f "$out"/*.ref
  meant keypad spell --keypad "$out/keypad" "${texts[@]}" >"$out/spelt"
  while read -r sounds; do
    echo "$1-$n ${texts[n]}" >>"$out/text.ref"
    echo "$1-$n $sounds" >>"$out/sounds.ref"
    SOUNDS=$sounds speak "$1" "${2%/*}" type "$n" "$out/typed/$1-$n.wav"
    n=$((n + 1))
  done <"$out/spelt"
  for method in "${typing_methods[@]}"; do
    meant keypad type --keypad "$out/keypad" --method "$method" --data "$out/typed" >"$out/text.$method"
    [[ $method == words ]] || meant keypad type --keypad "$out/keypad" --method "$method" \
      --format sounds --data "$out/typed" >"$out/sounds.$method"
  done
  # One recording stays, to listen to.
  find "$out/typed" -name '*.wav' ! -name "$1-0.wav" -delete
}

type_sentences() {
  local typist
  need "$work/voices/$1/merged-1/adapted/summary"
  for typist in "${typists[@]}"; do type_on "$1" "$typist"; done
}
