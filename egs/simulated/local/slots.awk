# Prints the bigram of sentences that have one word from each line of a file, in turn.
# usage: awk -f slots.awk words-CODE.txt
function log10(x) { return log(x) / log(10) }

# Nothing backs off, so no other pair can occur.
function add_slot(words, count, all, i, j, earlier, num_earlier) {
  count = split(words, all)
  num_earlier = split(last, earlier)
  for (i = 1; i <= count; i++) {
    unigrams = unigrams sprintf("%.5f\t%s\t-99\n", log10(1 / count / (slots + 1)), all[i])
    for (j = 1; j <= num_earlier; j++)
      bigrams = bigrams sprintf("%.5f\t%s %s\n", log10(1 / count), earlier[j], all[i])
  }
  num_unigrams += count
  num_bigrams += count * num_earlier
  last = words
}

$1 != "#" { lines[++slots] = substr($0, length($1) + 2) }

END {
  last = "<s>"
  for (n = 1; n <= slots; n++) add_slot(lines[n])
  add_slot("</s>")
  printf "\\data\\\nngram 1=%d\nngram 2=%d\n\n", num_unigrams + 1, num_bigrams
  printf "\\1-grams:\n-99\t<s>\t-99\n%s\n\\2-grams:\n%s\n\\end\\\n", unigrams, bigrams
}
