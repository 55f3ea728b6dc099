# Prints an ARPA bigram of the input's phrases that never backs off, so no other word pair can occur.
function log10(x) { return log(x) / log(10) }

{
  $0 = "<s> " $0 " </s>"
  for (i = 1; i <= NF; i++) {
    if (!count[$i]++) words[++num_words] = $i
    if (i > 1 && !count[$(i - 1) " " $i]++) pairs[++num_pairs] = $(i - 1) " " $i
  }
  tokens += NF - 1
}

END {
  printf "\\data\\\nngram 1=%d\nngram 2=%d\n\n\\1-grams:\n", num_words, num_pairs
  for (i = 1; i <= num_words; i++)
    printf "%.5f\t%s\t-99\n", (words[i] == "<s>" ? -99 : log10(count[words[i]] / tokens)), words[i]
  print "\n\\2-grams:"
  for (i = 1; i <= num_pairs; i++) {
    split(pairs[i], pair, " ")
    printf "%.5f\t%s\n", log10(count[pairs[i]] / count[pair[1]]), pairs[i]
  }
  print "\n\\end\\"
}
