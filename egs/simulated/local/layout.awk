# SPEAKER/{enroll,test}/{wav.scp,text}. Where $AUDIO is another folder, it holds SPEAKER/FILE.
depth == 3 && part[2] ~ /^(enroll|test)$/ && part[3] == "wav.scp" {
  split("", words)
  n = read_lines(folder "/text", lines)
  for (i = 1; i <= n; i++) words[first_word(lines[i])] = other_words(lines[i])
  n = read_lines(path, lines)
  for (i = 1; i <= n; i++) {
    id = first_word(lines[i])
    audio = other_words(lines[i])
    if (ENVIRON["AUDIO"] != ENVIRON["CORPUS"]) {
      sub(/.*\//, "", audio)
      audio = ENVIRON["AUDIO"] "/" part[1] "/" audio
    } else if (audio !~ /^\//) {
      audio = folder "/" audio
    }
    recording(part[2], part[1], id, audio, words[id])
  }
}
