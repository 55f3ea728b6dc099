# Sums lines of `BAND SYSTEM ID %WER RATE [ ERRORS / PHONES, N ins, ...`. Prints results.csv, and
# writes the report's tables into $OUT. $READERS has `NAME training|outside NUMBER` lines.
function rate(band, model, who) {
  return phones[band, model, who] ? sprintf("%.1f", 100 * errors[band, model, who] / phones[band, model, who]) : "-"
}

function add(who) {
  if (!(($1, $2, who) in phones)) keys[++count] = $1 SUBSEP $2 SUBSEP who
  errors[$1, $2, who] += $7
  phones[$1, $2, who] += $9
  insertions[$1, $2, who] += $10
}

function begin_table(name) {
  table = ENVIRON["OUT"] "/" name ".csv"
  print "Recogniser,Wide: training readers,Wide: outside,Telephone: training readers,Telephone: outside" >table
}

function row(label, model) {
  print label, rate("wide", model, "training"), rate("wide", model, "outside"),
    rate("telephone", model, "training"), rate("telephone", model, "outside") >table
}

BEGIN {
  OFS = ","
  while ((getline <ENVIRON["READERS"]) > 0) {
    readers[++num_readers] = name[$3] = $1
    role[$1] = $2
  }
}

{
  reader = name[substr($3, 1, index($3, "-") - 1)]
  add(role[reader])
  add(reader)
}

END {
  print "band,system,readers,phones,errors,error_percent,correct_percent"
  for (i = 1; i <= count; i++) {
    split(key = keys[i], part, SUBSEP)
    print part[1], part[2], part[3], phones[key], errors[key], rate(part[1], part[2], part[3]),
      sprintf("%.1f", 100 - 100 * (errors[key] - insertions[key]) / phones[key])
  }

  split("dependent clustered independent", kinds, " ")
  split("Speaker-dependent Clustered Independent", titles, " ")
  begin_table("main")
  for (k = 1; k <= 3; k++) {
    row(titles[k], kinds[k] "-context")
    row(titles[k] " with voting", kinds[k] "-voting")
  }
  row("GMM (independent)", "gmm")
  if (phones["wide", "whisper", "outside"]) row("Whisper's words through the lexicon", "whisper")

  begin_table("voters")
  for (k = 1; k <= 3; k++) {
    row(titles[k] ": deltas", kinds[k] "-deltas")
    row(titles[k] ": both", kinds[k] "-both")
  }

  table = ENVIRON["OUT"] "/nearest.csv"
  print "Voters,Training readers,Outside" >table
  for (k = 1; k <= 7; k += 2)
    print "Nearest " k, rate("telephone", "nearest-" k, "training"), rate("telephone", "nearest-" k, "outside") >table

  table = ENVIRON["OUT"] "/readers.csv"
  print "Reader,Group,Speaker-dependent,Clustered,Independent,GMM" >table
  for (i = 1; i <= num_readers; i++) {
    line = readers[i] OFS role[readers[i]]
    for (k = 1; k <= 3; k++) line = line OFS rate("telephone", kinds[k] "-context", readers[i])
    print line, rate("telephone", "gmm", readers[i]) >table
  }
}
