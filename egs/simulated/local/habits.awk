# Draws a simulated speaker's habits, and prints them one a line:
#   stretch FACTOR                     how much slower than the voice's own pace
#   pause PROBABILITY                  of a pause between two words
#   slip PROBABILITY                   of a stray error on a phone that no habit has changed
#   near PHONE PHONE...                what a slip may turn the first phone into
#   substitute PHONE OTHER PROBABILITY
#   delete PHONE PLACE PROBABILITY     PLACE is final or anywhere
#   insert PHONE EXTRA PROBABILITY     EXTRA follows PHONE
# usage: awk -v name=NAME -v seed=N -v severity=LEVEL -f random.awk -f habits.awk
function consistency() { return sprintf("%.2f", between(least_consistency, 0.95)) }

# Prints the next phones of a shuffled list that have no habit yet.
function plant(kind, list, wanted, phones, count, i, detail) {
  count = split(list, phones)
  shuffle(phones, count)
  for (i = 1; i <= count && wanted > 0; i++) {
    if (phones[i] in taken) continue
    taken[phones[i]] = 1
    wanted--
    if (kind == "substitute") detail = pick(near[phones[i]])
    else if (kind == "delete") detail = pick("final anywhere")
    else detail = pick("AH AH IH")
    print kind, phones[i], detail, consistency()
  }
}

BEGIN {
  #                     substitutions, deletions, insertions, consistency, stretch, pause, slip
  levels["none"]     = "0  0 0 1    1.0 0    0"
  levels["mild"]     = "5  1 1 0.6  1.2 0.1  0.01"
  levels["moderate"] = "9  2 2 0.65 1.4 0.2  0.02"
  levels["severe"]   = "14 4 3 0.7  1.6 0.35 0.04"
  if (!(severity in levels)) {
    print "the severity is none, mild, moderate or severe, not \"" severity "\"" >"/dev/stderr"
    exit 2
  }
  split(levels[severity], level)
  least_consistency = level[4]
  seed_random(seed, "habits" name)
  printf "stretch %.2f\npause %s\nslip %s\n", level[5] * between(0.95, 1.05), level[6], level[7]

  # Changes of voicing, place or manner, gliding, and vowels that drift to a neighbour.
  count = split("P B F,B P M,T D K,D T N,K T G,G D K,F P TH,V B F,TH F T,DH D V,S T TH SH," \
                "Z D S,SH S CH,CH T SH,JH D CH,M B N,N D M,NG N G,L W Y,R W L,W V,HH F," \
                "IY IH EY,IH EH IY,EY EH IY,EH AE AH,AE EH AA,AA AH AO,AO AA OW,OW AO AH," \
                "UW UH OW,UH AH,AY AA AE,AW AA,ER AH", rows, ",")
  for (i = 1; i <= count; i++) {
    print "near", rows[i]
    space = index(rows[i], " ")
    phone = substr(rows[i], 1, space - 1)
    near[phone] = substr(rows[i], space + 1)
    changeable = changeable " " phone
  }
  plant("delete", "T D K G P S Z L R N NG HH", level[2])
  plant("insert", "P B T D K G S F M L", level[3])
  plant("substitute", changeable, level[1])
}
