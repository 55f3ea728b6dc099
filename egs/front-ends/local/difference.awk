# Compares a Kaldi text archive with that in $THEIRS, value by value, and fails if their shapes differ.
# Prints the number of values and the largest difference.
{
  if ((getline line <ENVIRON["THEIRS"]) <= 0 || split(line, theirs, " ") != NF || $NF == "[" && $1 != theirs[1]) {
    unlike = 1
    exit
  }
  for (i = 1; i <= NF && $NF != "["; i++) {
    if ($i == "]") continue
    difference = $i > theirs[i] + 0 ? $i - theirs[i] : theirs[i] - $i
    if (difference > largest) largest = difference
    values++
  }
}

END {
  if (unlike || (getline line <ENVIRON["THEIRS"]) > 0) {
    print ENVIRON["THEIRS"] ":" NR ": the recordings or their frames are not the same as ours" | "cat >&2"
    exit 1
  }
  printf "%d,%.1e\n", values, largest
}
