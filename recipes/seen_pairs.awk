# Prints a note that says how many of the input's word pairs the language model $ARPA lists.
BEGIN {
  while ((getline <ENVIRON["ARPA"]) > 0) {
    gsub(/\r/, "")
    if (/^\\/) in_bigrams = /^\\2-grams:/
    else if (in_bigrams) listed[toupper($2), toupper($3)] = 1
  }
}

{
  gsub(/[.,;:!?"]/, " ")
  $0 = toupper("<s> " $0 " </s>")
  for (i = 1; i < NF; i++) seen += ($i, $(i + 1)) in listed
  pairs += NF - 1
}

END {
  printf "note The language model was given with --lm, and lists %d of the test's %d word pairs%s.\n", \
    seen, pairs, (seen >= 0.95 * pairs ? ": it has seen the test text, or allows little else" : "")
}
