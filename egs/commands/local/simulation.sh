# shellcheck shell=bash disable=SC2034,SC2154  # run.sh joins these files
# Simulated noise, and simulated Malay. With -R, SoX gives the same noise on every run.

# In both, the speaker's microphone hears the noise by three paths within 2 ms. With `echo` a fourth
# comes 25 ms late and 14 dB down, beyond the canceller's reach.
rooms=(near echo)
noise_rate=8000
# Before and after each word, in seconds.
lead=0.3
# Of each word and of the noise, full scale being 1.
level=0.03

# usage: join_takes DATA FOLDER
# Writes all the recordings, each at the same power and with its leads, as FOLDER/speech.wav, and an
# `ID SAMPLES` line for each as FOLDER/lengths. One call of SoX for each recording would be slow.
join_takes() {
  local files inputs=() pads=() rate gain end i=0
  mkdir -p "$2"
  ulimit -n "$(ulimit -H -n)"
  mapfile -t files < <(cut -d ' ' -f 2- "$1/wav.scp")
  rate=$(soxi -r "${files[0]}")
  paste -d ' ' <(cut -d ' ' -f 1 "$1/wav.scp") <(soxi -s "${files[@]}") >"$2/samples"
  sox -R "${files[@]}" -t s16 -c 1 - | od -An -v -td2 -w2 |
    FOLDER=$2 awk -v level="$level" -v lead="$lead" -v from="$rate" -v to="$noise_rate" \
      -f "$egs/local/levels.awk" >"$2/gains"
  while read -r gain end; do
    inputs+=(-v "$gain" "${files[i++]}")
    pads+=("$lead+$lead@${end}s")
  done <"$2/gains"
  sox -R "${inputs[@]}" -b 24 -c 1 "$2/speech.wav" pad "$lead" "${pads[@]}" rate "$noise_rate"
}

# usage: add_noise JOINED ROOM FOLDER
# Adds pink noise at 0 dB, and cuts the recordings apart again, so that the canceller starts afresh
# on each. FOLDER gets mono/, and stereo/ with the reference: the noise at its source, and a hiss of
# its own 30 dB down.
add_noise() {
  local late=0 gain cuts=() samples channels
  [[ $2 != echo ]] || late=0.2
  mkdir -p "$3"/{stereo,mono}
  sox -R -r "$noise_rate" -c 2 -n -b 24 "$3/noise.wav" synth "$(soxi -D "$1/speech.wav")" \
    pinknoise whitenoise gain -12 highpass 100 remix 1 1 1 1 1 2 delay 3s 8s 15s 200s \
    remix -m "1v0.9,2v-0.4,3v0.25,4v$late" 5,6v0.008
  gain=$(sox "$3/noise.wav" -n remix 1 stat 2>&1 | awk -v level="$level" '/^RMS +amplitude/ { print level / $NF }')
  sox -M "$1/speech.wav" "$3/noise.wav" "$3/stereo.wav" remix -m "1,2v$gain" 3
  sox "$3/stereo.wav" "$3/mono.wav" remix 1
  while read -r _ samples; do cuts+=(: newfile : trim 0 "${samples}s"); done <"$1/lengths"
  for channels in stereo mono; do
    sox "$3/$channels.wav" "$3/$channels/%6n.wav" "${cuts[@]:3}"
    awk '{ printf "%s %06d.wav\n", $1, NR }' <"$1/lengths" >"$3/$channels/wav.scp"
  done
  rm "$3"/{noise,stereo,mono}.wav
}

malay_digits=(kosong satu dua tiga empat lima enam tujuh lapan sembilan)
malay_tests=5

# usage: speak_malay VARIANT TAKES FOLDER
# Each take has its own speed, of 110 to 200 words a minute, and its own pitch, over faint noise.
speak_malay() {
  local take digit role name n=0
  mkdir -p "$3"/{enroll,test}
  sox -R -r 22050 -n -b 16 "$3/hiss.wav" synth 1.5 pinknoise gain -40
  for ((take = 0; take < $2 + malay_tests; take++)); do
    role='test'
    ((take >= $2)) || role=enroll
    for digit in "${malay_digits[@]}"; do
      name=$1-$take-$digit n=$((n + 1))
      espeak-ng -v "ms+$1" -s $((110 + n * 37 % 91)) -p $((30 + n * 17 % 41)) -w "$3/word.wav" "$digit"
      sox -R -m "$3/word.wav" "$3/hiss.wav" "$3/$role/$name.wav"
      echo "$name $name.wav" >>"$3/$role/wav.scp"
      echo "$name ${digit^^}" >>"$3/$role/text"
    done
  done
}
