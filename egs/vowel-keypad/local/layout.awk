# TIMIT, without the SA sentences, and with all of TEST unseen. One speaker has too few vowels to
# enrol, so the speakers of one sex in one dialect region make a voice.
depth > 3 && toupper(part[depth - 3]) ~ /^(TRAIN|TEST)$/ && toupper(stem) ~ /^S[IX][0-9]+$/ {
  speaker = toupper(part[depth - 1])
  id = speaker "-" toupper(stem)
  file[id, is_audio ? "audio" : extension] = path
  if (!is_audio || (id in speaker_of)) next
  speaker_of[ids[++count] = id] = speaker
  role_of[id] = toupper(part[depth - 3]) == "TRAIN" ? "train" : "standard"
  if (role_of[id] == "standard" && !voiced[speaker]++)
    print "voice\t" speaker " " toupper(part[depth - 2]) "-" substr(speaker, 1, 1)
}

function write_times(id,    n, i, fields) {
  n = read_lines(file[id, "phn"], lines)
  for (i = 1; i <= n; i++) {
    if (split(toupper(lines[i]), fields, " ") != 3 || fields[2] + 0 <= fields[1] + 0) continue
    printf "%s 1 %.5f %.5f %s\n", id, fields[1] / 16000, (fields[2] - fields[1]) / 16000, fields[3] \
      >(ENVIRON["FOLDER"] "/phones.ctm")
  }
}

END {
  for (i = 1; i <= count; i++) {
    id = ids[i]
    if (!((id, "phn") in file) || !((id, "txt") in file)) {
      warn(file[id, "audio"] " lacks its .PHN or .TXT file; skipped")
      continue
    }
    write_times(id)
    words = plain_words(other_words(other_words(read_text(file[id, "txt"]))))
    recording(role_of[id], speaker_of[id], id, file[id, "audio"], words)
  }
}
