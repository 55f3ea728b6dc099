# Counts a lexicon's phones, with silence as one.
BEGIN { seen["SIL"] = seen["SP"] = count = 1 }

$1 !~ /^(#|;;;)/ {
  for (i = 2; i <= NF && $i !~ /^#/; i++) {
    phone = toupper($i)
    gsub(/[^A-Z]/, "", phone)
    if (phone != "" && !seen[phone]++) count++
  }
}

END { print count }
