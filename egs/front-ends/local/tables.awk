# From results.csv to the tables of the report, in the folder $OUT.
# A key is FRONT_END,MODEL,TRAINED_ON,TESTED_ON.
BEGIN {
  # The recognition rates that Gavat and Dumitru give in their text.
  count = split("mfcc,mono,men,men=56.33 mfcc,mono,women,women=56.67 mfcc,mono,both,men=57.44 " \
    "mfcc,tri,men,men=81.02 mfcc,tri,men,women=72.86 mfcc,tri,women,men=69.23 " \
    "mfcc,tri,women,women=78.43 mfcc,tri,both,men=78.24 " \
    "plp,tri,men,men=68.10 plp,tri,women,women=58.55 plp,tri,both,men=70.11 " \
    "lpc,mono,men,men=30.85 lpc,mono,women,women=31.11 lpc,mono,both,men=26.10 " \
    "lpc,tri,men,men=49.73 lpc,tri,women,women=61.15 lpc,tri,both,men=51.5 " \
    "mfcc,mlp,men,men=96.36 mfcc,mlp,men,women=77.85 mfcc,hmm,men,men=91.26 mfcc,hmm,men,women=66.48", rates, " ")
  for (i = 1; i <= count; i++) if (split(rates[i], pair, "=")) paper[pair[1]] = 100 - pair[2]
  split("men women both", groups, " ")
  title["mono"] = "monophones"
  title["tri"] = "triphones"
}

NR > 1 { ours[$2 "," $3 "," $4 "," $5] = 100 * $7 / $6 }

function put(table, line) { print line >(ENVIRON["OUT"] "/" table ".csv") }

function cell(errors, key, as_accuracy) {
  return key in errors ? sprintf(",%.1f", as_accuracy ? 100 - errors[key] : errors[key]) : ",-"
}

function by_sex(table, name, key, as_accuracy,    i, stem) {
  for (i = 1; i <= 3; i++) {
    stem = key "," groups[i]
    put(table, name "," groups[i] cell(ours, stem ",men", as_accuracy) cell(ours, stem ",women", as_accuracy) \
      cell(paper, stem ",men", as_accuracy) cell(paper, stem ",women", as_accuracy))
  }
}

END {
  columns = "trained on,on men,on women,paper on men,paper on women"
  put("models", "front end,monophones,triphones,adapted triphones,hybrid")
  put("sexes", "front end,model," columns)
  split("mono tri adapted hybrid", models, " ")
  count = split(front_ends, names, ",")
  for (i = 1; i <= count; i++) {
    row = toupper(names[i])
    for (m = 1; m <= 4; m++) row = row cell(ours, names[i] "," models[m] ",both,both")
    put("models", row)
    for (m = 1; m <= 2; m++) by_sex("sexes", toupper(names[i]) "," title[models[m]], names[i] "," models[m])
  }
  put("vowels", "classifier," columns)
  by_sex("vowels", "MLP", "mfcc,mlp", 1)
  by_sex("vowels", "HMM", "mfcc,hmm", 1)
}
