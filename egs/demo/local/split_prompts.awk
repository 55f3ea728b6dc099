# Splits Asterisk's prompts into $OUT/enroll and $OUT/test, and writes all but the test's sentences
# to $OUT/lm.txt. A sentence is tested only if each of its words also occurs in lm.txt.
# usage: awk -f split_prompts.awk CMUDICT TRANSCRIPTS
BEGIN {
  out = ENVIRON["OUT"]
  most["enroll"] = 80
  most["test"] = 60
  split("ZERO ONE TWO THREE FOUR FIVE SIX SEVEN EIGHT NINE", digits)
}

function audio(name) { return ENVIRON["SOUNDS"] "/" name ".wav" }

function exists(path, line, found) {
  found = (getline line <path) > 0
  close(path)
  return found
}

# The words as spoken, or "" where the text leaves that in doubt.
function spoken(text, words, count, i, result) {
  text = toupper(text)
  gsub(/[-.,?!:;"]/, " ", text)
  count = split(text, words)
  for (i = 1; i <= count; i++) {
    if (words[i] ~ /^[0-9]$/) words[i] = digits[words[i] + 1]
    if (!(words[i] in known)) return ""
    result = result (i > 1 ? " " : "") words[i]
  }
  return result
}

# Changes the count of each of a sentence's words, and returns the lowest count that results.
function tally(sentence, change, words, i, lowest) {
  for (i = split(sentence, words); i > 0; i--) {
    uses[words[i]] += change
    if (lowest == "" || uses[words[i]] < lowest) lowest = uses[words[i]]
  }
  return lowest
}

function add(part, n, id) {
  taken[part]++
  id = names[n]
  gsub(/\//, "-", id)
  print id, sentences[n] >(out "/" part "/text")
  print id, audio(names[n]) >(out "/" part "/wav.scp")
  print id, "allison" >(out "/" part "/utt2spk")
}

NR == FNR {
  known[toupper($1)] = 1
  next
}

/^[^; ]+:/ {
  name = substr($0, 1, index($0, ":") - 1)
  sentence = spoken(substr($0, length(name) + 2))
  if (sentence == "" || sentence in seen || !exists(audio(name))) next
  seen[sentence] = 1
  names[++total] = name
  tally(sentences[total] = sentence, 1)
}

END {
  for (n = 1; n <= total; n++) {
    count = split(sentences[n], words)
    fits = count >= 3 && count <= 15
    if (fits && ++candidates % 2 && taken["test"] < most["test"]) {
      if (tally(sentences[n], -1) > 0) {
        add("test", n)
        continue
      }
      tally(sentences[n], 1)
    }
    print sentences[n] >(out "/lm.txt")
    if (fits && candidates % 2 == 0 && taken["enroll"] < most["enroll"]) add("enroll", n)
  }
}
