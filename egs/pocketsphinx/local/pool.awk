# Pools the speakers of results.csv into a row for each task and input.
BEGIN { FS = "," }

NR > 1 {
  row = $1 "," $3
  if (!(row in seen)) rows[seen[row] = ++num_rows] = row
  words[row, $4] += $5
  errors[row, $4] += $6
}

function percent(part, whole) { return sprintf("%.1f", whole > 0 ? 100 * part / whole : 0) }

END {
  print "task,input,own,identity,generic,speaker,best,removed"
  num_methods = split("own identity generic speaker best", methods, " ")
  for (r = 1; r <= num_rows; r++) {
    line = row = rows[r]
    for (m = 1; m <= num_methods; m++)
      line = line "," percent(errors[row, methods[m]], words[row, methods[m]])
    print line "," percent(errors[row, "identity"] - errors[row, "speaker"], errors[row, "identity"])
  }
}
