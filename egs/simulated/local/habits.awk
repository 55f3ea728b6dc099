# Draws a simulated speaker's habits, and prints them one a line:
#   stretch FACTOR                     how much slower than the voice's own pace
#   pause PROBABILITY                  of a pause between two words
#   slip PROBABILITY                   of a stray error on a phone that no habit has changed
#   near PHONE PHONE...                what a slip may turn the first phone into
#   substitute PHONE OTHER PROBABILITY
#   delete PHONE PLACE PROBABILITY     PLACE is final or anywhere
#   insert PHONE EXTRA PROBABILITY     EXTRA follows PHONE
# usage: awk -v name=NAME -v seed=N -v severity=LEVEL -f random.awk -f habits.awk
# $PHONEMES holds the words of another language than English, each with eSpeak NG's phones.
function consistency() { return sprintf("%.2f", between(least_consistency, 0.95)) }

# Prints the next phones of a shuffled list that have no habit yet.
function plant(kind, list, wanted, phones, count, i, detail) {
  count = split(list, phones)
  shuffle(phones, count)
  for (i = 1; i <= count && wanted > 0; i++) {
    if (phones[i] in taken || (is_espeak && !(phones[i] in near))) continue
    taken[phones[i]] = 1
    wanted--
    if (kind == "substitute") detail = pick(near[phones[i]])
    else if (kind == "delete") detail = pick("final anywhere")
    else detail = pick(short_vowels)
    print kind, phones[i], detail, consistency()
  }
}

# Only changes between phones that several of the words have.
function use_espeak_phones(phones, uses, rows, row, count, size, i, j, kept) {
  for (i = split(ENVIRON["PHONEMES"], phones); i > 0; i--) uses[phones[i]]++
  count = split("p b f m,b p m,t d k s,d t n,k t g,g d k,f p,v b f p,s t S h,z d s,S s tS,tS t S," \
                "dZ d tS,m b n,n d m l,N n g,l j n,r l j,R l j,* l j,h f k,i e,e i a,a o @,o u a," \
                "u o,y i u,& e a,@ a e", rows, ",")
  changes = ""
  for (i = 1; i <= count; i++) {
    size = split(rows[i], row)
    kept = ""
    for (j = 2; j <= size; j++) if (uses[row[j]] >= 2) kept = kept " " row[j]
    if (uses[row[1]] >= 5 && kept != "") changes = changes (changes == "" ? "" : ",") row[1] kept
  }
  deletable = "t d k g p s z l r R * n N h"
  followed = "p b t d k g s f m l"
  short_vowels = "e e i"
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
  changes = "P B F,B P M,T D K,D T N,K T G,G D K,F P TH,V B F,TH F T,DH D V,S T TH SH," \
            "Z D S,SH S CH,CH T SH,JH D CH,M B N,N D M,NG N G,L W Y,R W L,W V,HH F," \
            "IY IH EY,IH EH IY,EY EH IY,EH AE AH,AE EH AA,AA AH AO,AO AA OW,OW AO AH," \
            "UW UH OW,UH AH,AY AA AE,AW AA,ER AH"
  deletable = "T D K G P S Z L R N NG HH"
  followed = "P B T D K G S F M L"
  short_vowels = "AH AH IH"
  all = split(changes, rows, ",")
  if (is_espeak = ENVIRON["PHONEMES"] != "") use_espeak_phones()
  count = split(changes, rows, ",")
  for (i = 1; i <= count; i++) {
    print "near", rows[i]
    space = index(rows[i], " ")
    phone = substr(rows[i], 1, space - 1)
    near[phone] = substr(rows[i], space + 1)
    changeable = changeable " " phone
  }
  # A language with fewer phones has as large a share of them changed.
  plant("delete", deletable, int(level[2] * count / all + 0.5))
  plant("insert", followed, int(level[3] * count / all + 0.5))
  plant("substitute", changeable, int(level[1] * count / all + 0.5))
}
