# Turns what a simulated speaker means to say into the files of raw audio that are heard, one a line.
# `merges` holds pairs such as EY=IY: meaning EY, the speaker says IY. The input is tokens.awk's list.
#
# With use=enroll, it is `takes` of each vowel, with a longer pause after each run. No token is used
# twice, so a merged pair shares none. The vowels that had any are written to $NAMES.
# With use=type, it is the sounds in $SOUNDS, from tokens drawn at random.
BEGIN {
  for (i = split(merges, pairs, " "); i > 0; i--) {
    split(pairs[i], pair, "=")
    said[pair[1]] = pair[2]
    shared[pair[2]] = 1
  }
}

$1 == use { token[$2, ++count[$2]] = $2 "-" $3 ".raw" }

function source_of(vowel) { return vowel in said ? said[vowel] : vowel }

function enrol(    n, i, k, names, vowel, share) {
  n = split(vowels, names, " ")
  for (i = 1; i <= n; i++) {
    vowel = source_of(names[i])
    share = int(count[vowel] / (vowel in shared ? 2 : 1))
    if (share == 0) continue
    for (k = 1; k <= takes && k <= share; k++) print token[vowel, ++used[vowel]] "\npause.raw"
    for (k = 0; k < 6; k++) print "pause.raw"
    print names[i] >ENVIRON["NAMES"]
  }
}

function type(    n, i, sounds, vowel) {
  seed_random(seed, "")
  n = split(ENVIRON["SOUNDS"], sounds, " ")
  for (i = 1; i <= n; i++) {
    vowel = source_of(sounds[i])
    print token[vowel, 1 + int(uniform() * count[vowel])] "\npause.raw"
  }
}

END {
  print "pause.raw"
  if (use == "enroll") enrol()
  else type()
}
