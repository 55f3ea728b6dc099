# From results.csv to the tables of the report, in the folder $OUT.
function add(key) {
  total[key] += $5
  sum[key, "correct"] += $6
  sum[key, "wrong"] += $7
  sum[key, "rejected"] += $8
}

# A key is EXPERIMENT,CONDITION,TOLERANCE, with ,SPEAKER unless they are pooled.
function share(key, outcome) { return 100 * sum[key, outcome] / total[key] }

function figure(key, outcome) { return total[key] ? sprintf("%.1f", share(key, outcome)) : "-" }

function put(table, line) { print line >(ENVIRON["OUT"] "/" table ".csv") }

function accuracy_table(experiment,    names, count, i, own, strict) {
  put(experiment, "speaker,recordings,correct,wrong,rejected,correct with no rejection")
  count = split(speakers[experiment], names, " ")
  for (i = 1; i <= count + 1; i++) {
    own = i <= count ? "," names[i] : ""
    strict = experiment ",clean,1" own
    put(experiment, (i <= count ? names[i] : "all") "," total[strict] "," figure(strict, "correct") "," \
      figure(strict, "wrong") "," figure(strict, "rejected") "," figure(experiment ",clean,2" own, "correct"))
  }
}

function noise_row(room, title, tolerance,    clean, noisy, cancelled, loss, figures) {
  clean = "words,clean," tolerance
  noisy = "noise," room "-noisy," tolerance
  cancelled = "noise," room "-cancelled," tolerance
  loss = share(clean, "correct") - share(noisy, "correct")
  figures = figure(clean, "correct") "," figure(noisy, "correct") "," figure(cancelled, "correct")
  if (tolerance == 1) put("noise-bars", title "," figures)
  put("noise", title "," (tolerance == 1 ? "on" : "off") "," figures "," \
    (loss > 0 ? sprintf("%.1f", 100 * (share(cancelled, "correct") - share(noisy, "correct")) / loss) : "-"))
}

NR > 1 {
  sub(/-[0-9]+$/, "", $1)
  add($1 "," $2 "," $3)
  add($1 "," $2 "," $3 "," $4)
  if (!listed[$1, $4]++) speakers[$1] = speakers[$1] " " $4
  if ($1 == "left-out" && !swept[$3]++) tolerances[++num_tolerances] = $3
}

END {
  accuracy_table("words")
  accuracy_table("simulated-malay")

  put("noise", "room,rejection,clean,in noise,with the canceller,share of the loss won back")
  put("noise-bars", "room,clean,in noise,with the canceller")
  for (tolerance = 1; tolerance <= 2; tolerance++) {
    noise_row("near", "no echo", tolerance)
    noise_row("echo", "with an echo", tolerance)
  }

  put("unknown", "tolerance,false acceptance,false rejection,known words correct")
  put("unknown-lines", "tolerance,acceptance,rejection")
  for (i = 1; i <= num_tolerances; i++) {
    known = "left-out,known," tolerances[i]
    errors = tolerances[i] "," figure("left-out,unknown," tolerances[i], "wrong") "," figure(known, "rejected")
    put("unknown", errors "," figure(known, "correct"))
    if (tolerances[i] < 2) put("unknown-lines", errors)
  }
}
