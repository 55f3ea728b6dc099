# Reports each include in lib/meant/ that reaches up to a later layer, or out of the library.
BEGIN {
  count = split("base audio features corpus language score recogniser nnet whisper acoustic " \
                "graph search adapt voice confusion train hmm outside rescore speaker " \
                "commands keypad captions vowels report api", layers)
  for (i = 1; i <= count; i++) rank[layers[i]] = i
}

function complain(cause) {
  print FILENAME ":" FNR ": " cause
  failed = 1
}

# Headers directly under meant/ are the installed ones. Those of plain values serve every layer, and
# the others are of the last.
function rank_of(path, parts) {
  if (path ~ /^meant\/(common|summary|transcription)\.h$/) return 1
  if (split(path, parts, "/") == 2) return count
  return parts[2] in rank ? rank[parts[2]] : 0
}

FNR == 1 {
  own = rank_of(substr(FILENAME, length("lib/") + 1))
  if (!own) complain("its folder is not a layer listed in .ci/layers.awk")
}

own && /^# *include *("|<meant\/)/ {
  split($0, quoted, /["<>]/)
  if (quoted[2] !~ /^(meant|hwy)\//) complain("name " quoted[2] " by its path from lib/")
  else if (quoted[2] ~ /^meant/ && rank_of(quoted[2]) > own) complain(quoted[2] " is in a later layer")
}

END { exit failed }
