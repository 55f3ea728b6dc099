# shellcheck shell=bash disable=SC2034,SC2154  # run.sh joins this to recipes/stages.sh
# The stages of egs/captions. For each band, exp/BAND/ holds
#
#   data/NAME/, data/NAME-test/    a reader's recordings; data/all is the training readers'
#   gmm.model
#   FEATURES/NAME.captions         the recogniser of a reader, of cluster-N, or of all
#   heard/SYSTEM/NAME              the phones heard in a reader's test
offer_only_basics
offer lexicon FILE '.+' "pronunciations, in place of CMUdict"
offer pretrained 'NAME|DIR' '.+' 'also caption in words, with this Whisper model'
offer train-options FLAGS '.*' 'for the GMMs, as in "--context mono"'
readers=28 train_recordings=20 test_recordings=4 clusters=4
offer readers N "$count_pattern" "use this many readers (default: $readers)"
offer train-recordings N "$count_pattern" "of each reader, at most (default: $train_recordings)"
offer test-recordings N "$count_pattern" "of each reader (default: $test_recordings)"
offer clusters N "$count_pattern" "clusters of speakers (default: $clusters)"
package_sets=(voices)

bands=(wide telephone)
# Recognisers that differ only in these features vote with each other. The first are the paper's.
feature_sets=(context deltas both)
declare -A feature_flags=(
  [context]="--cepstra 10 --context-gap 5 --delta-window 0"
  [deltas]="--cepstra 13 --context-gap 0 --delta-window 3 --acceleration-window 4"
  [both]="--cepstra 10 --context-gap 3 --delta-window 1 --acceleration-window 1"
)
neighbour_counts=(1 3 5 7)

# data/readers has `NAME training|outside FOLDER`. Every fourth reader stays outside all training but
# that of their own recogniser.
prepare_readers() {
  sizes=$train_recordings
  prepare_data "$readers" "$test_recordings"
  listed sex | SPEAKERS=$work/data/speakers awk '
    { sex[$1] = $2 }
    END {
      while ((getline <ENVIRON["SPEAKERS"]) > 0) print sex[$2] $1, ++n % 4 ? "training" : "outside", $1
    }' >"$work/data/readers"
  (($(names outside | wc -l) > 0 && $(names training | wc -l) >= clusters)) ||
    die "the corpus has too few readers with $((2 * test_recordings)) recordings; see --help"
  # A whole dictionary would take each training longer to read than its audio.
  [[ -n $lexicon ]] || lexicon=$(find_cmudict)
  words_of enroll test | LEXICON=$lexicon awk '
    { for (i = 1; i <= NF; i++) said[$i] = 1 }
    END {
      while ((getline <ENVIRON["LEXICON"]) > 0) {
        word = toupper($1)
        sub(/\([0-9]+\)$/, "", word)
        for (i = 2; i <= NF; i++) if (!known[$i]++) said[word] = 1
        if (word in said) print
      }
    }' >"$work/data/lexicon.txt"
}

# usage: names [training|outside]
names() { awk -v role="${1-}" 'role == "" || $2 == role { print $1 }' <"$work/data/readers"; }

# usage: for_each_band FUNCTION      calls it with $band, and its folder as $exp
for_each_band() {
  local band exp
  need "$work/data/readers"
  for band in "${bands[@]}"; do
    exp=$work/exp/$band
    "$@"
  done
}

# usage: for_each_reader FUNCTION
for_each_reader() {
  local all
  mapfile -t all < <(names)
  in_parallel "$1" "${all[@]}"
}

# usage: convert_data FROM TO SOX_EFFECT...
convert_data() {
  local id audio
  mkdir -p "$2"
  cp "$1"/{text,utt2spk} "$2"
  while read -r id audio; do
    sox -R "$audio" -b 16 "$2/$id.wav" gain -3 "${@:3}"
    echo "$id $2/$id.wav"
  done <"$1/wav.scp" >"$2/wav.scp"
}

# usage: pool_data NAME PART...
pool_data() {
  local file part
  mkdir -p "$exp/data/$1"
  for file in wav.scp text utt2spk; do
    for part in "${@:2}"; do cat "$exp/data/$part/$file"; done >"$exp/data/$1/$file"
  done
  # For the jobs that read it to notice a changed recording.
  for part in "${@:2}"; do cat "$work/.keys/exp/$band/data/$part"; done >"$exp/data/$1/audio"
}

filter_reader() {
  local own effects=()
  own=$work/data/by-speaker/$(awk -v name="$1" '$1 "" == name { print $3 }' <"$work/data/readers")
  [[ $band == wide ]] || effects=(sinc 300-3400 rate 8000)
  job "$exp/data/$1" convert_data "$own"/enroll-* "$exp/data/$1" "${effects[@]}"
  job "$exp/data/$1-test" convert_data "$own/test" "$exp/data/$1-test" "${effects[@]}"
}

filter_band() {
  local parts
  for_each_reader filter_reader
  mapfile -t parts < <(names training)
  pool_data all "${parts[@]}"
  mapfile -t parts < <(names)
  pool_data all-test "${parts[@]/%/-test}"
}
filter_audio() { for_each_band filter_band; }

train_gmm() {
  local context=(--context tri)
  [[ " ${train_options[*]} " != *" --context"[\ =]* ]] || context=()
  need "$exp/data/all"
  job "$exp/gmm.model" meant train --data "$exp/data/all" --lexicon "$work/data/lexicon.txt" \
    "${context[@]}" "${train_options[@]}" --sample-rate "$([[ $band == wide ]] && echo 16000 || echo 8000)" \
    --out "$exp/gmm.model"
}

# The reference is each transcript in the pronunciations that align best.
train_gmms() {
  for_each_band train_gmm
  job "$work/exp/reference" skipping_unreadable meant align --model "$work/exp/wide/gmm.model" \
    --lexicon "$work/data/lexicon.txt" --data "$work/exp/wide/data/all-test"
}

# usage: train_recognisers NAME      one for each set of features
train_recognisers() {
  local features flags
  need "$exp/gmm.model"
  for features in "${feature_sets[@]}"; do
    read -r -a flags <<<"${feature_flags[$features]}"
    # After so good a guide, a second pass gains next to nothing.
    job "$exp/$features/$1.captions" meant caption train --data "$exp/data/$1" "${flags[@]}" --passes 1 \
      --guide "$exp/gmm.model" --lexicon "$work/data/lexicon.txt" --out "$exp/$features/$1.captions"
  done
}

train_dependent_and_independent() {
  for_each_band for_each_reader train_recognisers
  for_each_band train_recognisers all
}

# usage: recognisers_of NAME...      prints their paths, for the paper's features
recognisers_of() { printf '%s\n' "${@/#/$exp/context/}" | sed 's/$/.captions/'; }

# Prints the name of the recogniser at the end of each line.
recogniser_names() { sed 's|.*/||; s/\.captions$//'; }

cluster_names() { cut -d ' ' -f 1 "$exp/clusters" | sort -nu | sed 's/^/cluster-/'; }

cluster_band() {
  local list cluster
  mapfile -t list < <(names training)
  mapfile -t list < <(recognisers_of "${list[@]}")
  need "${list[0]}"
  also_writes=$exp/map.svg job "$exp/clusters" \
    meant caption cluster --clusters "$clusters" --map "$exp/map.svg" "${list[@]}"
  for cluster in $(cluster_names); do
    mapfile -t list < <(grep "^${cluster#cluster-} " "$exp/clusters" | recogniser_names)
    pool_data "$cluster" "${list[@]}"
  done
  mapfile -t list < <(cluster_names)
  in_parallel train_recognisers "${list[@]}"
}
train_clusters() { for_each_band cluster_band; }

# usage: nearest_to NAME <NAMES      prints the names, the nearest first
nearest_to() {
  local list
  mapfile -t list
  mapfile -t list < <(recognisers_of "$1" "${list[@]}")
  meant caption nearest "${list[@]}" | recogniser_names
}

# usage: hear SYSTEM NAME MODEL...
hear() {
  local model models=()
  for model in "${@:3}"; do models+=(--model "$model"); done
  job "$exp/heard/$1/$2" skipping_unreadable meant caption --format phones "${models[@]}" \
    --data "$exp/data/$2-test"
}

# usage: hear_alone_and_voting SYSTEM NAME RECOGNISER
hear_alone_and_voting() {
  local features voters=()
  for features in "${feature_sets[@]}"; do
    voters+=("$exp/$features/$3.captions")
    hear "$1-$features" "$2" "${voters[-1]}"
  done
  hear "$1-voting" "$2" "${voters[@]}"
}

caption_reader() {
  local cluster count near
  hear_alone_and_voting dependent "$1" "$1"

  # A training reader has a cluster. An outside one goes to the nearest.
  cluster=$(NAME=/$1.captions awk 'index($0, ENVIRON["NAME"]) { print "cluster-" $1 }' <"$exp/clusters")
  [[ -n $cluster ]] || cluster=$(cluster_names | nearest_to "$1" | sed -n 1p)
  hear_alone_and_voting clustered "$1" "$cluster"

  # As in the paper, neighbours vote on the telephone alone.
  [[ $band == telephone ]] || return 0
  mapfile -t near < <(names training | grep -vx "$1" | nearest_to "$1")
  mapfile -t near < <(recognisers_of "${near[@]}")
  for count in "${neighbour_counts[@]}"; do
    ((count > ${#near[@]})) || hear "nearest-$count" "$1" "${near[@]:0:count}"
  done
}

caption_band() {
  need "$exp/clusters"
  for_each_reader caption_reader
  hear_alone_and_voting independent all all
  hear gmm all "$exp/gmm.model"
  [[ $pretrained == none ]] ||
    job "$exp/heard/whisper/all" skipping_unreadable meant caption --format phones \
      --pretrained "$pretrained" --data "$exp/data/all-test" "${own_lexicon[@]}"
}

# Whisper gets the whole lexicon, since data/lexicon.txt would tell it what was said.
caption_tests() {
  local own_lexicon=()
  [[ -z $lexicon ]] || own_lexicon=(--lexicon "$lexicon")
  fetch_pretrained
  for_each_band caption_band
}

# Prints `BAND SYSTEM`, and then `meant score`'s line, for each recording.
score_band() {
  local system name
  for system in {dependent,clustered,independent}-{context,deltas,both,voting} \
    "${neighbour_counts[@]/#/nearest-}" gmm whisper; do
    [[ $system != whisper || $pretrained != none ]] || continue
    for name in all $(names); do
      [[ ! -f $exp/heard/$system/$name ]] || cat "$exp/heard/$system/$name"
    done >"$work/results/heard"
    [[ ! -s $work/results/heard ]] ||
      meant score --per-utterance "$work/exp/reference" "$work/results/heard" |
      sed "\$d; s/^/$band $system /"
  done
  rm "$work/results/heard"
  cp "$exp/map.svg" "$work/results/$band.svg"
}

# usage: minutes_of NAME
minutes_of() {
  cut -d ' ' -f 2- "$work/exp/wide/data/$1/wav.scp" | xargs -d '\n' soxi -D |
    awk '{ sum += $1 } END { printf "%.0f", sum / 60 }'
}

compare_recognisers() {
  local results=$work/results
  need "$work/exp/telephone/heard/gmm/all"
  rm -rf "$results" "$work/results.csv" "$work/report.html"
  mkdir "$results"
  for_each_band score_band >"$results/scores"
  READERS=$work/data/readers OUT=$results awk -f "$egs/local/tables.awk" <"$results/scores" \
    >"$work/results.csv"
  {
    echo "title Captions with no vocabulary: phone recognition on LibriSpeech"
    echo "text $(names training | wc -l) training readers, with $(minutes_of all) minutes of speech," \
      "and $(names outside | wc -l) outside readers. The test is $test_recordings other recordings" \
      "of each: $(minutes_of all-test) minutes in all. The training readers form" \
      "$clusters clusters."
    cat "$egs/local/outline"
    echo "credit $(listed credit)"
  } >"$results/outline"
  meant report --outline "$results/outline" --out "$work/report.html" | tee "$work/results.txt"
  cat "$work/results.txt" >&3
}
