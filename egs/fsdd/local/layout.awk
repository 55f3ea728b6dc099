# DIGIT_SPEAKER_TAKE.wav. The first two fifths of a speaker's takes enrol, take by take, so that every
# ten recordings hold each digit once. The other takes test.
BEGIN {
  split("ZERO ONE TWO THREE FOUR FIVE SIX SEVEN EIGHT NINE", names, " ")
  for (digit = 1; digit <= 10; digit++) print "phrase\t" names[digit]
}

is_audio && stem ~ /^[0-9]_.+_[0-9][0-9]?[0-9]?[0-9]?$/ {
  match(stem, /_[0-9]+$/)
  speaker = tolower(substr(stem, 3, RSTART - 3))
  take = substr(stem, RSTART + 1) + 0
  if (!(speaker in last_take)) speakers[++count] = speaker
  if (take >= last_take[speaker] + 0) last_take[speaker] = take
  if (!has_take[speaker, take]++) takes[speaker]++
  audio[speaker, take, substr(stem, 1, 1)] = path
}

END {
  for (i = 1; i <= count; i++) {
    speaker = speakers[i]
    earlier = 0
    for (take = 0; take <= last_take[speaker]; take++) {
      if (!((speaker, take) in has_take)) continue
      role = 5 * earlier++ < 2 * takes[speaker] ? "enroll" : "test"
      for (digit = 0; digit <= 9; digit++) {
        if (!((speaker, take, digit) in audio)) continue
        id = sprintf("%s-%02d-%d", speaker, take, digit)
        recording(role, speaker, id, audio[speaker, take, digit], names[digit + 1])
      }
    }
  }
}
