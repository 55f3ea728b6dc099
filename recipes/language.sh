# shellcheck shell=bash disable=SC2154  # stages.sh joins these files
# The lexicon and the language model, in lang/: lexicon.txt, lm.arpa, words.txt (the words to be
# pronounced from their spelling) and, for the report, about.

# usage: words_of ROLE...      prints each recording's words once, whatever its roles
words_of() {
  awk -F '\t' -v roles=" $* " 'NF == 5 && index(roles, " " $1 " ") && !seen[$4]++ { print $5 }' \
    <"$work/data/listing"
}

# Prints the sentences that this run scores.
scored_sentences() {
  find "$work/data" -name text \( -path '*/test/text' -o -path '*/standard/text' \) \
    -exec cat {} + | sort -u | cut -d ' ' -f 2-
}

# Prints a lexicon of the test's words, spelt as meant reads them. Only `meant lm` sees its phones.
# It covers every speaker, so that a speaker's results do not depend on --speakers.
test_vocabulary() {
  words_of test standard >"$work/lang/test.txt"
  meant lm --language "$language" --text "$work/lang/test.txt" --order 1 --out "$work/lang/test.arpa"
  awk '/^-?[0-9]/ && $2 !~ /^<.*>$/ { print $2, "AH" }' <"$work/lang/test.arpa"
  rm "$work"/lang/test.{txt,arpa}
}

estimate_bigram() {
  local lang=$work/lang closed=()
  { words_of "$(listed bigram)" && listed prompt; } >"$lang/text.txt"
  if [[ $(listed vocabulary) == closed ]]; then
    test_vocabulary >"$lang/vocabulary.txt"
    closed=(--lexicon "$lang/vocabulary.txt")
    echo "note The bigram's vocabulary is closed: every word of the test was added to it."
  fi
  meant lm --language "$language" --text "$lang/text.txt" "${closed[@]}" --out "$lang/lm.arpa"
  scored_sentences | TEXT=$lang/text.txt awk -f "$recipes/seen_sentences.awk"
}

words_without_entry() {
  LEXICON=$work/lang/lexicon.txt awk '
    BEGIN { while ((getline <ENVIRON["LEXICON"]) > 0) known[toupper($1)] = 1 }
    /^\\2-grams:/ { exit }
    /^-?[0-9]/ && $2 !~ /^<.*>$/ && !(toupper($2) in known) { print $2 }' <"$work/lang/lm.arpa"
}

prepare_language() {
  local lang=$work/lang words=$lexicon grammar=$lm
  need "$work/data/listing"
  mkdir -p "$lang"
  : "${words:=$(listed lexicon)}" "${grammar:=$(listed lm)}"
  # Another language needs no lexicon, and its file is then empty.
  if [[ -z $words ]] && is_english; then words=$(find_cmudict); fi
  [[ $words -ef $lang/lexicon.txt ]] || cat "${words:-/dev/null}" >"$lang/lexicon.txt"
  rm -f "$lang/about"
  if [[ -n $grammar ]]; then
    [[ $grammar -ef $lang/lm.arpa ]] || gzip -cdf <"$grammar" >"$lang/lm.arpa"
    if [[ -n $lm ]]; then
      scored_sentences | ARPA=$lang/lm.arpa awk -f "$recipes/seen_pairs.awk"
    else
      listed lm-note | sed 's/^/note /'
    fi
  elif [[ -n $(listed phrase) ]]; then
    listed phrase | sort -u | awk -f "$recipes/phrases.awk" >"$lang/lm.arpa"
    echo "note The grammar allows any one of $(listed phrase | sort -u | wc -l) prompts, the test's" \
      "among them, so it has seen the test text."
  else
    estimate_bigram
  fi >"$lang/about.partial"
  # The user's own language model is taken as meant takes it: without the words that have no entry.
  if [[ -z $lm && -n $words ]]; then words_without_entry; fi >"$lang/words.txt"
  mv "$lang/about.partial" "$lang/about"
  cat "$lang/about"
}
