# Draws a simulated speaker's sentences, and says them with the speaker's habits. Writes text,
# utt2spk, wav.scp and spoken (the phones really said) into $OUT/enroll and $OUT/test, and for
# the given lines into $OUT/said. Prints a line for each recording: its path from $OUT, its stretch, where its noise starts, its words
# (word,phone,phone... for Flite; phone|phone... for eSpeak NG) and its pauses (a comma alone).
# usage: awk -v name=NAME -v seed=N -v enroll=N -v test=N [-v language=CODE] -f random.awk -f sentences.awk \
#          words.txt lexicon.txt habits cmudict lines

# As in the Nemours database, a round uses each noun once and each verb once, and then says the
# same sentences again with their nouns swapped.
function draw_round(half, i) {
  shuffle(nouns, num_nouns)
  shuffle(verbs, num_verbs)
  half = int(num_nouns / 2)
  for (i = 1; i <= half; i++) {
    round[i] = frame(nouns[i], verbs[1 + i % num_verbs], nouns[half + i])
    round[half + i] = frame(nouns[half + i], verbs[1 + i % num_verbs], nouns[i])
  }
  shuffle(round, left_in_round = 2 * half)
}

function frame(subject, verb, object) { return "THE " subject " IS " verb " THE " object }

function say_phone(phone, is_last, said) {
  if (phone in deleted && (is_last || deleted[phone] == "anywhere") &&
      chance(rate["delete", phone])) return ""
  said = phone
  if (phone in substitute && chance(rate["substitute", phone])) said = substitute[phone]
  else if (phone in near && chance(setting["slip"])) said = pick(near[phone])
  if (phone in inserted && chance(rate["insert", phone])) said = said " " inserted[phone]
  return " " said
}

function say_word(word, phones, count, i, said) {
  count = split(pronunciation[word], phones)
  for (i = 1; i <= count; i++) said = said say_phone(phones[i], i == count)
  return said
}

# Flite wants lower case, stress marks, and a schwa of its own. Our words stress their first vowel.
function for_flite(said, is_stressed, phones, count, i, result) {
  count = split(tolower(said), phones)
  for (i = 1; i <= count; i++) {
    if (phones[i] ~ /^[aeiou]/) {
      phones[i] = is_stressed ? phones[i] "1" : (phones[i] == "ah" ? "ax" : phones[i]) "0"
      is_stressed = 0
    }
    result = result "," phones[i]
  }
  return result
}

function for_espeak(said) {
  gsub(/ :/, ":", said)
  gsub(/' /, "'", said)
  gsub(/ /, "|", said)
  return substr(said, 2)
}

# Each slot's words are all used before any comes again.
function fill_slots(n, sentence, words, i) {
  for (n = 1; n <= num_slots; n++) {
    if (!left[n]) {
      left[n] = split(slots[n], words)
      shuffle(words, left[n])
      for (i = 1; i <= left[n]; i++) drawn[n, i] = words[i]
    }
    sentence = sentence " " drawn[n, left[n]--]
  }
  return substr(sentence, 2)
}

function next_sentence() {
  if (by_espeak) return fill_slots()
  if (!left_in_round) draw_round()
  return round[left_in_round--]
}

function record(part, number, sentence, id, folder, words, count, i, said, spoken, script, pace) {
  count = split(sentence, words)
  for (i = 1; i <= count; i++) {
    said = say_word(words[i])
    spoken = spoken said
    if (said != "" && by_espeak) script = script " " for_espeak(said)
    else if (said != "") script = script " " carriers[i] for_flite(said, words[i] !~ /^(THE|IS)$/)
    if (i < count && chance(setting["pause"])) script = script " ,"
  }
  id = sprintf("%s-%03d", name, number)
  folder = ENVIRON["OUT"] "/" part
  print id, sentence >(folder "/text")
  print id, name >(folder "/utt2spk")
  print id, "wav/" id ".wav" >(folder "/wav.scp")
  print id spoken >(folder "/spoken")
  pace = setting["stretch"] * between(0.92, 1.08)
  printf "%s/wav/%s.wav %.2f %.3f%s\n", part, id, pace, between(0, 10), script
}

BEGIN { by_espeak = language != "" && language != "en" }
# An empty file has no first line to be counted by.
FNR == 1 { while (ARGV[++file] != FILENAME); }
file == 1 && $1 != "#" { slots[++num_slots] = substr($0, length($1) + 2) }
file == 1 && $1 == "noun" { for (i = 2; i <= NF; i++) nouns[++num_nouns] = $i }
file == 1 && $1 == "verb" { for (i = 2; i <= NF; i++) verbs[++num_verbs] = $i }
file == 2 && !($1 in pronunciation) { pronunciation[$1] = substr($0, length($1) + 2) }
file == 3 && NF == 2 { setting[$1] = $2 + 0 }
file == 3 && $1 == "near" { near[$2] = substr($0, length($1 $2) + 3) }
file == 3 && $1 == "substitute" { substitute[$2] = $3 }
file == 3 && $1 == "delete" { deleted[$2] = $3 }
file == 3 && $1 == "insert" { inserted[$2] = $3 }
file == 3 && $1 != "near" && NF == 4 { rate[$1, $2] = $4 + 0 }
file == 4 && !(toupper($1) in pronunciation) { pronunciation[toupper($1)] = substr($0, length($1) + 2) }
file == 5 && NF { lines[++num_lines] = by_espeak ? $0 : toupper($0) }

END {
  # Flite reads these with our phones. They give the sentence the frame's rhythm, and let each THE
  # be said in its own way.
  split("this cat is taking each dog", carriers)
  seed_random(seed, "sentences" name)
  for (n = 1; n <= enroll + test; n++) record(n <= enroll ? "enroll" : "test", n, next_sentence())
  for (n = 1; n <= num_lines; n++) record("said", enroll + test + n, lines[n])
}
