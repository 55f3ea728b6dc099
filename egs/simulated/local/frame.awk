# Writes the frame's lexicon and bigram into the folder $OUT.
# usage: awk -f frame.awk words.txt CMUDICT
function log10(x) { return log(x) / log(10) }

function unigram(word, probability) {
  unigrams[++num_unigrams] = sprintf("%.5f\t%s\t-99", probability ? log10(probability) : -99, word)
}

function bigram(history, word, probability) {
  bigrams[++num_bigrams] = sprintf("%.5f\t%s %s", log10(probability), history, word)
}

BEGIN {
  lexicon = ENVIRON["OUT"] "/lexicon.txt"
  arpa = ENVIRON["OUT"] "/lm.arpa"
  wanted["THE"] = wanted["IS"] = 1
}

NR == FNR {
  for (i = 2; $1 != "#" && i <= NF; i++) wanted[words[$1, ++count[$1]] = $i] = 1
  next
}

{
  $1 = toupper($1)
  sub(/\([0-9]+\)$/, "", $1)
  if ($1 in wanted) {
    print >lexicon
    found[$1] = 1
  }
}

END {
  for (word in wanted) {
    if (word in found) continue
    print "frame.awk: " word " is not in " FILENAME >"/dev/stderr"
    exit 1
  }
  # A sentence is seven tokens with its end. Nothing backs off, so no other pair can occur.
  unigram("<s>", 0)
  unigram("</s>", 1 / 7)
  unigram("THE", 2 / 7)
  unigram("IS", 1 / 7)
  bigram("<s>", "THE", 1)
  for (i = 1; i <= count["noun"]; i++) {
    unigram(words["noun", i], 2 / 7 / count["noun"])
    bigram("THE", words["noun", i], 1 / count["noun"])
    bigram(words["noun", i], "IS", 1 / 2)
    bigram(words["noun", i], "</s>", 1 / 2)
  }
  for (i = 1; i <= count["verb"]; i++) {
    unigram(words["verb", i], 1 / 7 / count["verb"])
    bigram("IS", words["verb", i], 1 / count["verb"])
    bigram(words["verb", i], "THE", 1)
  }
  printf "\\data\\\nngram 1=%d\nngram 2=%d\n\n\\1-grams:\n", num_unigrams, num_bigrams >arpa
  for (i = 1; i <= num_unigrams; i++) print unigrams[i] >arpa
  print "\n\\2-grams:" >arpa
  for (i = 1; i <= num_bigrams; i++) print bigrams[i] >arpa
  print "\n\\end\\" >arpa
}
