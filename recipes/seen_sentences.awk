# Prints a note that says how many of the input's sentences are in the file $TEXT.
function bare(text) {
  gsub(/\342\200[\223-\246]|[^A-Za-z0-9\200-\377]/, "", text)
  return toupper(text)
}

BEGIN { while ((getline line <ENVIRON["TEXT"]) > 0) known[bare(line)] = 1 }

bare($0) in known { seen++ }

END {
  if (!seen) exit
  printf "note The bigram has seen the test text: %d of the %d test sentences are in the text that it" \
    " was estimated from. Accuracy on new sentences would be lower.\n", seen, NR
}
