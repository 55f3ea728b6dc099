# Picks one voice's vowels from a CTM: the longest of each, since they are most like a sound made on
# purpose. They are dealt at random to enrolment, which gets enough for two merged vowels, and to
# typing. The input is the listing, then the CTM sorted by falling duration.
# Prints `USE<tab>VOWEL<tab>NUMBER<tab>START<tab>DURATION<tab>AUDIO`.
BEGIN {
  num_vowels = split(vowels, names, " ")
  for (i = 1; i <= num_vowels; i++) found[names[i]] = 0
  for_enrolment = 2 * takes
  wanted = for_enrolment + 20
  shortest = 0.08
  seed_random(1, voice)
}

NR == FNR {
  if ($1 == "voice" && split($2, pair, " ") == 2 && pair[2] "" == voice "") lends[pair[1]] = 1
  if ($1 == "standard" && ($2 in lends)) audio[$3] = $4
  next
}

split($0, ctm, " ") == 5 && (ctm[1] in audio) && (ctm[5] in found) && ctm[4] + 0 >= shortest &&
found[ctm[5]] < wanted { token[ctm[5], ++found[ctm[5]]] = ctm[3] "\t" ctm[4] "\t" audio[ctm[1]] }

END {
  for (i = 1; i <= num_vowels; i++) {
    count = found[vowel = names[i]]
    for (k = 1; k <= count; k++) order[k] = k
    shuffle(order, count)
    enrolled = int(count * for_enrolment / wanted)
    for (k = 1; k <= count; k++)
      print (k <= enrolled ? "enroll" : "type") "\t" vowel "\t" k "\t" token[vowel, order[k]]
  }
}
