# Reports each include in lib/meant/ that reaches up to a later layer, or out of the library.
# The order is that of the table in docs/architecture.md, which is the first file to give it.
FNR == NR {
  if (match($0, /^\| `[a-z\/]+\/` \|/)) rank[substr($0, 4, RLENGTH - 7)] = ++count
  next
}

function complain(cause) {
  print FILENAME ":" FNR ": " cause
  failed = 1
}

# Headers directly under meant/ are the installed ones. Those of plain values serve every layer, and
# the others are of the last.
function rank_of(path) {
  if (path ~ /^meant\/(common|summary|transcription)\.h$/) return 1
  sub(/^meant\//, "", path)
  if (!sub(/\/[^\/]*$/, "", path)) return count
  return path in rank ? rank[path] : 0
}

FNR == 1 {
  own = rank_of(substr(FILENAME, length("lib/") + 1))
  if (!own) complain("its folder is not a layer listed in docs/architecture.md")
}

own && /^# *include *("|<meant\/)/ {
  split($0, quoted, /["<>]/)
  if (quoted[2] !~ /^(meant|hwy)\//) complain("name " quoted[2] " by its path from lib/")
  else if (quoted[2] ~ /^meant/ && rank_of(quoted[2]) > own) complain(quoted[2] " is in a later layer")
}

END { exit failed }
