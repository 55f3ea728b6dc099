# Reads the 16-bit samples of the recordings that $FOLDER/samples lists, end to end. Prints each one's
# gain to `level` and its last sample's number, and writes $FOLDER/lengths. See join_takes.
BEGIN {
  while ((getline <(ENVIRON["FOLDER"] "/samples")) > 0) {
    ids[++count] = $1
    ends[count] = ends[count - 1] + $2
  }
  take = 1
}

{ power += $1 * $1 }

NR == ends[take] {
  printf "%g %d\n", (power > 0 ? level * 32768 / sqrt(power / (NR - ends[take - 1])) : 1), NR
  cut = int((NR / from + 2 * lead * take) * to + 0.5)
  print ids[take], cut - last_cut >(ENVIRON["FOLDER"] "/lengths")
  last_cut = cut
  power = 0
  take++
}
