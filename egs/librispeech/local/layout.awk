# [SUBSET/]READER/CHAPTER/READER-CHAPTER-NNNN.flac, with READER-CHAPTER.trans.txt beside them.
# Of the readers in C-locale order, the 9th and every 14th after it are held out; of fewer than nine,
# the last. The dev and test subsets are never trained on.
BEGIN { period = 14; first_held_out = 9 }

tolower(part[depth]) ~ /\.trans\.txt$/ {
  n = read_lines(path, lines)
  for (i = 1; i <= n; i++) words[first_word(lines[i])] = toupper(other_words(lines[i]))
}

# The mini corpus repeats recordings of the full one.
is_audio && stem ~ /^[0-9]+-[0-9]+-[0-9]+$/ && !(stem in audio) {
  audio[ids[++count] = stem] = path
  reader = reader_of(stem)
  if (tolower("/" $1) ~ /\/(dev|test)-(clean|other)[^\/]*\//) held_out[reader] = 1
  else readers[reader] = 1
}

function reader_of(id) { return substr(id, 1, index(id, "-") - 1) }

END {
  for (reader in readers) total++
  for (reader in readers) {
    rank = 0
    for (other in readers) rank += other "" <= reader ""
    if (rank % period == first_held_out || total < first_held_out && rank == total) held_out[reader] = 1
  }
  for (i = 1; i <= count; i++) {
    reader = reader_of(ids[i])
    role = reader in held_out ? alternate(reader, 34) : "train"
    recording(role, reader, ids[i], audio[ids[i]], words[ids[i]])
  }
}
