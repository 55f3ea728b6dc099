# SPEAKER/.../NAME.wav with NAME.txt or NAME.lab, or in any other layout that meant reads. A speaker's
# test is what $TEST_LIST names, or else the folder SPEAKER/test/, or else every other recording until
# enrolment has 34, and all after that.
BEGIN { num_named = ENVIRON["TEST_LIST"] == "" ? 0 : read_lines(ENVIRON["TEST_LIST"], named) }

{ name = substr($1, 1, length($1) - length(part[depth])) stem }

depth == 1 && is_audio { warn(path " is in no speaker's folder; skipped") }

depth > 1 && is_audio {
  if (name in audio) {
    warn(path " shares its transcript with " audio[name] "; skipped")
    next
  }
  audio[names[++count] = name] = path
  speaker_of[name] = part[1]
  name_of[name] = name_of[$1] = name_of[path] = name
  if (depth > 2 && tolower(part[2]) == "test") in_test_folder[name] = has_test_folder[part[1]] = 1
}

# Fills words_of[PATH] for the speaker's recordings.
function ask_meant(speaker,    command, line, fields) {
  command = quoted(ENVIRON["MEANT"]) " check --list --data " quoted(ENVIRON["CORPUS"] "/" speaker)
  while ((command | getline line) > 0) if (split(line, fields, "\t") == 2) words_of[fields[1]] = fields[2]
  close(command)
}

END {
  for (i = 1; i <= num_named; i++) {
    sub(/^\.\//, "", named[i])
    if (!(named[i] in name_of)) {
      warn(ENVIRON["TEST_LIST"] ": \"" named[i] "\" is not a recording of the corpus; write SPEAKER/FILE")
      exit 1
    }
    name = name_of[named[i]]
    in_list[name] = has_list[speaker_of[name]] = 1
  }
  for (i = 1; i <= count; i++) {
    speaker = speaker_of[name = names[i]]
    if (!asked[speaker]++) ask_meant(speaker)
    words = words_of[audio[name]]
    if (!has_words(audio[name], words)) continue
    if (speaker in has_list) role = name in in_list ? "test" : "enroll"
    else if (speaker in has_test_folder) role = name in in_test_folder ? "test" : "enroll"
    else role = alternate(speaker, 34)
    id = name
    gsub(/\//, "-", id)
    recording(role, speaker, id, audio[name], words)
  }
}
