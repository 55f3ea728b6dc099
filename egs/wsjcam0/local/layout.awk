# si_{tr,dt,et*}/SPEAKER/ID.wv1, and .dot files with lines like `Mr\. Jones \,COMMA (c02c0201)`.
# si_tr trains: only what si_tr.dot lists, if there is one. The speakers of si_dt enrol and test;
# without it, those of si_et, or else the last training speaker.
extension == "dot" {
  n = read_lines(path, lines)
  for (i = 1; i <= n; i++) {
    if (!match(lines[i], /\([A-Za-z0-9]+\)$/)) continue
    id = tolower(substr(lines[i], RSTART + 1, RLENGTH - 2))
    words[id] = spoken_words(substr(lines[i], 1, RSTART - 1))
    if (tolower(stem) == "si_tr") chosen[id] = has_choice = 1
  }
}

is_audio && !(tolower(stem) in audio) && match(tolower("/" $1), /\/si_(tr|dt|et)[^\/]*\//) {
  audio[ids[++count] = tolower(stem)] = path
  set_of[ids[count]] = set = tolower(substr($1, RSTART + 3, 2))
  last_speaker[set] = substr(ids[count], 1, 3)
}

# Noises are in square brackets, and the unspoken part of a broken word in round ones. The marks for
# stress and length fall inside words. Spoken punctuation, as in \,COMMA, keeps its name.
function spoken_words(text) {
  gsub(/\[[^]]*\]|\([A-Za-z']*\)|[\\:!]/, "", text)
  return plain_words(text)
}

END {
  tested = "dt" in last_speaker ? "dt" : "et" in last_speaker ? "et" : ""
  for (i = 1; i <= count; i++) {
    speaker = substr(id = ids[i], 1, 3)
    if (tested ? set_of[id] == tested : speaker == last_speaker["tr"]) {
      if (has_words(audio[id], words[id])) recording(alternate(speaker, 34), speaker, id, audio[id], words[id])
    } else if (set_of[id] == "tr" && (!has_choice || (id in chosen))) {
      recording("train", speaker, id, audio[id], words[id])
    }
  }
}
