# Counts the correct, wrong and rejected recordings of a transcript. See `tally` in results.sh.
function words() { return substr($0, length($1) + 2) }

BEGIN {
  while ((getline <ENVIRON["REFERENCE"]) > 0) said[$1] = words()
  parted = ENVIRON["ENROLLED"] != ""
  while (parted && (getline <ENVIRON["ENROLLED"]) > 0) enrolled[words()] = 1
}

{
  kind = !parted ? "" : said[$1] in enrolled ? "known" : "unknown"
  total[kind]++
  count[kind, NF == 1 ? "rejected" : words() == said[$1] ? "correct" : "wrong"]++
}

END {
  for (i = 1; i <= split(",known,unknown", kinds, ","); i++) {
    if (!((kind = kinds[i]) in total)) continue
    name = row
    sub(/,,/, "," kind ",", name)
    printf "%s,%s,%d,%d,%d,%d,%.2f\n", name, speaker, total[kind], count[kind, "correct"],
      count[kind, "wrong"], count[kind, "rejected"], 100 * count[kind, "correct"] / total[kind]
  }
}
