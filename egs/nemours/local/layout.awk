# SPEAKER/WAV/SPEAKER<1-74>.WAV, with the words in SEG/ or else TXT/. The control speaker's readings,
# whose names start with JP, are left out. Sentences 1 to 34 enrol, and the others test.
BEGIN { high = "BB FB JF LL MH"; low = "BK BV RK RL SC"; enrolment = 34; sentences = 74 }

toupper(stem) ~ /^[A-Z]+[0-9]+$/ && depth > 2 {
  speaker = toupper(part[depth - 2])
  if (substr(toupper(stem), 1, match(stem, /[0-9]/) - 1) != speaker || speaker ~ /^JP/) next
  number = substr(stem, RSTART) + 0
  kind = toupper(part[depth - 1])
  if (kind == "SEG") segments[speaker, number] = path
  if (kind == "TXT") texts[speaker, number] = path
  if (kind != "WAV" || !is_audio) next
  if (!(speaker in present)) speakers[present[speaker] = ++count] = speaker
  if (number > enrolment) has_test[speaker] = 1
  audio[speaker, number] = path
}

# Lines are `label start end`. A phone's label has a digit, or is in lower case among upper-case words.
function words_in_segments(file,    n, i, j, fields, found, starts, labels, has_upper, words) {
  n = read_lines(file, lines)
  for (i = 1; i <= n; i++) {
    if (split(lines[i], fields, " ") != 3 || fields[1] !~ /^[A-Za-z][A-Za-z']*$/) continue
    if (tolower(fields[1]) ~ /^(sil|sp|pau)$/) continue
    if (fields[1] ~ /[A-Z]/) has_upper = 1
    for (j = ++found; j > 1 && starts[j - 1] > fields[2] + 0; j--) {
      starts[j] = starts[j - 1]
      labels[j] = labels[j - 1]
    }
    starts[j] = fields[2] + 0
    labels[j] = fields[1]
  }
  for (i = 1; i <= found; i++) if (!has_upper || labels[i] ~ /[A-Z]/) words = words " " labels[i]
  return plain_words(words)
}

function words_of(key,    words) {
  if ((key in segments) && (words = words_in_segments(segments[key])) != "") {
    from_segments++
  } else if (key in texts) {
    words = read_text(texts[key])
    gsub(/[0-9]+/, "", words)
    if ((words = plain_words(words)) != "") from_texts++
  }
  return words
}

END {
  for (speaker in present) of_the_paper += index(" " high " " low " ", " " speaker " ") > 0
  for (s = 1; s <= count; s++) {
    speaker = speakers[s]
    if (of_the_paper == split(high " " low, names, " ") && !index(high " " low, speaker)) {
      warn(speaker " is not one of the paper's ten speakers; skipped")
      continue
    }
    if (!(speaker in has_test))
      print "note\t" speaker " has no sentence after " enrolment ", so is tested on every other one."
    for (number = 1; number <= sentences; number++) {
      key = speaker SUBSEP number
      if (!(key in audio) || !has_words(audio[key], words = words_of(key))) continue
      role = !(speaker in has_test) ? alternate(speaker, enrolment) : number > enrolment ? "test" : "enroll"
      recording(role, speaker, sprintf("%s-%02d", speaker, number), audio[key], words)
    }
  }
  warn("transcripts: " from_segments + 0 " from SEG files, " from_texts + 0 " from TXT files")
  say_group("high", high, present)
  say_group("low", low, present)
}
