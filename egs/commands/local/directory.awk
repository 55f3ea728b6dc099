# Prints `ID<tab>AUDIO<tab>WORDS` for each recording of the data directory $DATA.
END {
  count = read_lines(ENVIRON["DATA"] "/text", lines)
  for (i = 1; i <= count; i++) said[first_word(lines[i])] = other_words(lines[i])
  count = read_lines(ENVIRON["DATA"] "/wav.scp", lines)
  for (i = 1; i <= count; i++) {
    id = first_word(lines[i])
    audio = other_words(lines[i])
    if (has_words(audio, said[id])) print id "\t" audio "\t" plain_words(said[id])
  }
}
