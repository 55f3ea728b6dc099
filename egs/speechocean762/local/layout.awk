# {train,test}/{text,utt2spk} and WAVE/SPEAKER*/ID.WAV. The test set's speakers are enrolled from
# every other sentence. The training set gives only its prompts, to the bigram.
is_audio { audio[ids[++count] = stem] = path }

tolower(part[depth - 1] "/" part[depth]) ~ /^(train|test)\/(text|utt2spk)$/ {
  file = tolower(part[depth - 1] "/" part[depth])
  n = read_lines(path, lines)
  for (i = 1; i <= n; i++) {
    if (file == "test/text") words[first_word(lines[i])] = other_words(lines[i])
    if (file == "test/utt2spk") speaker_of[first_word(lines[i])] = other_words(lines[i])
    if (file == "train/text") print "prompt\t" other_words(lines[i])
  }
}

END {
  for (id in speaker_of) if (!(id in audio)) warn("test/utt2spk: " id " has no audio; skipped")
  for (i = 1; i <= count; i++) {
    id = ids[i]
    if (!(id in speaker_of) || listed[id]++ || !has_words(audio[id], words[id])) continue
    speaker = speaker_of[id]
    recording(alternate(speaker, 34), speaker, speaker "-" id, audio[id], words[id])
  }
}
