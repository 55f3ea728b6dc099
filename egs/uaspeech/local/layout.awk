# SPEAKER_B<1-3>_WORD_M<2-8>.wav and SPEAKER_word.mlf. The controls' blocks 1 and 3 train, with every
# microphone. The others enrol from those blocks and test on block 2, with one microphone a word.
BEGIN { name_pattern = "^C?[FM][0-9]+_B[1-3]_[A-Z]+[0-9]*_M[1-8]$"; wav_header = 44; largest_size = 34 }

# An id such as UW1 names a different word in each block, so the block is part of the key.
tolower(part[depth]) ~ /_word\.mlf$/ {
  n = read_lines(path, lines)
  for (i = 1; i <= n; i++) {
    if (lines[i] ~ /^"/) {
      label = toupper(lines[i])
      gsub(/^"(.*\/)?|\.[A-Z]*"$/, "", label)
      split(label, fields, "_")
      words = ""
    } else if (lines[i] == ".") {
      words = plain_words(words)
      if (words != "") said[fields[1], fields[2], fields[3]] = prompt[fields[2], fields[3]] = words
    } else {
      sub(/^[0-9]+ [0-9]+ /, "", lines[i])
      words = words " " lines[i]
    }
  }
}

is_audio && toupper(stem) ~ name_pattern {
  if (bytes <= wav_header) {
    warn(path " is empty; skipped")
    next
  }
  id = toupper(stem)
  # Some releases add processed copies of every file.
  processed = tolower("/" $1) ~ /\/(normalized|noisereduced?)\//
  if (!(id in audio) || !processed) audio[id] = path
  utterance = substr(id, 1, length(id) - 1)
  if (!known[utterance]++) utterances[++count] = utterance
}

function list(role, speaker, utterance, words,    m) {
  if (role != "train" && (utterance ENVIRON["MICROPHONE"]) in audio) m = ENVIRON["MICROPHONE"] + 0
  else m = 1
  for (; m <= 8; m++) {
    if (!((utterance m) in audio)) continue
    recording(role, speaker, utterance m, audio[utterance m], words)
    if (role != "train") return
  }
}

# In order, enrolment would hold only the commands, whose ids sort first.
function list_in_strides(speaker, turn,    stride, first, i) {
  stride = int((pooled[turn] + largest_size - 1) / largest_size)
  for (first = 1; first <= stride; first++) {
    for (i = first; i <= pooled[turn]; i += stride) list("enroll", speaker, pool[turn, i], text[pool[turn, i]])
  }
}

END {
  for (i = 1; i <= count; i++) {
    split(utterance = utterances[i], fields, "_")
    speaker = fields[1]
    key = fields[2] SUBSEP fields[3]
    words = text[utterance] = (speaker, key) in said ? said[speaker, key] : prompt[key]
    if (words != "" && fields[2] == "B2" && !phrases[words]++) print "phrase\t" words
    if (speaker ~ /^C/) {
      if (fields[2] != "B2") list("train", speaker, utterance, words)
    } else if (fields[2] == "B2") {
      list("test", speaker, utterance, words)
    } else {
      if (!is_pooled[speaker]++) speakers[++num_speakers] = speaker
      # Most words come in both blocks. Their second takes wait until every word has had its turn.
      turn = speaker SUBSEP (has_said[speaker, words]++ ? 2 : 1)
      pool[turn, ++pooled[turn]] = utterance
      if (words != "" && !phrases[words]++) print "phrase\t" words
    }
  }
  for (s = 1; s <= num_speakers; s++) {
    list_in_strides(speakers[s], speakers[s] SUBSEP 1)
    list_in_strides(speakers[s], speakers[s] SUBSEP 2)
  }
}
