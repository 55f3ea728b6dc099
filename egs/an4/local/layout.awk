# etc/an4_{train,test}.transcription, with lines like `<s> YES </s> (an251-fash-b)`, and audio files
# named by those ids. The standard test's speakers are also enrolled, from every other recording.
is_audio { audio[tolower(stem)] = path }

extension == "raw" && !(tolower(stem) in audio) { audio[tolower(stem)] = ENVIRON["FOLDER"] "/" stem ".wav" }

tolower(part[depth]) ~ /^an4_(train|test)\.transcription$/ { transcripts[tolower(substr(stem, 5))] = path }

function list(set,    n, i, id, words, fields, speaker) {
  n = set in transcripts ? read_lines(transcripts[set], lines) : 0
  for (i = 1; i <= n; i++) {
    if (!match(lines[i], /\([^()]*\)$/)) {
      warn(transcripts[set] ": \"" lines[i] "\" does not end in (id); skipped")
      continue
    }
    id = tolower(substr(lines[i], RSTART + 1, RLENGTH - 2))
    words = substr(lines[i], 1, RSTART - 1)
    gsub(/<[^>]*>/, "", words)
    words = toupper(trim(words))
    split(id, fields, "-")
    speaker = fields[2]
    if (!(id in audio)) {
      warn(transcripts[set] ": " id " has no audio; skipped")
    } else if (set == "train") {
      recording("train", speaker, speaker "-" id, audio[id], words)
    } else if (has_words(audio[id], words)) {
      recording("standard", speaker, speaker "-" id, audio[id], words)
      recording(alternate(speaker, 34), speaker, speaker "-" id, audio[id], words)
    }
  }
}

END {
  list("train")
  list("test")
}
