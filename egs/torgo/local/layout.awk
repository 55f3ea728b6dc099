# SPEAKER/Session*/{prompts,wav_arrayMic,wav_headMic}/NNNN.{txt,wav}. The controls train, with both
# microphones. The others' prompts enrol and test in turn, with all their repeats on the same side.
# Each utterance is taken once, by the head microphone if it is usable.
BEGIN { bytes_a_second = 32000; least_seconds = 0.1; seconds_a_letter = 0.025 }

depth > 3 && toupper(part[depth - 3]) ~ /^[FM]C?[0-9]+$/ && tolower(part[depth - 2]) ~ /^session/ {
  id = toupper(part[depth - 3]) "-" tolower(part[depth - 2]) "-" stem
  kind = tolower(part[depth - 1])
  if (kind == "prompts" && extension == "txt") prompts[id] = path
  if (!is_audio || kind !~ /^wav_(array|head)mic$/) next
  if (!(id in speaker_of)) speaker_of[ids[++count] = id] = toupper(part[depth - 3])
  audio[id, substr(kind, 5)] = path
  if (extension == "wav") seconds[path] = (bytes - 44) / bytes_a_second
}

# Nothing for a picture to describe, an instruction or a spoilt take.
function spoken_words(prompt) {
  if (tolower(prompt) ~ /input[\/\\]images/) return ""
  gsub(/\[[^]]*(\]|$)/, " ", prompt)
  prompt = plain_words(prompt)
  return prompt == "XXX" ? "" : prompt
}

function holds(file, words,    letters) {
  letters = gsub(/[A-Z]/, "", words)
  if (!(file in seconds) || seconds[file] >= least_seconds && seconds[file] >= letters * seconds_a_letter)
    return 1
  warn(file " is too short for its prompt; skipped")
}

END {
  split("headmic arraymic", microphones, " ")
  for (i = 1; i <= count; i++) {
    id = ids[i]
    speaker = speaker_of[id]
    words = id in prompts ? spoken_words(read_text(prompts[id])) : ""
    if (words == "") {
      warn(id (id in prompts ? " has a prompt with no words to read" : " has no prompt") "; skipped")
      continue
    }
    for (m = 1; m <= 2; m++) {
      if (!((id, microphones[m]) in audio) || !holds(file = audio[id, microphones[m]], words)) continue
      if (!((speaker, words) in side)) side[speaker, words] = alternate(speaker, 34)
      role = speaker ~ /^.C/ ? "train" : side[speaker, words]
      recording(role, speaker, id "-" microphones[m], file, words)
      present[speaker] = 1
      if (role != "train") break
    }
  }
  say_group("low", "F01 M01 M02 M04 M05", present)
  say_group("high", "F03 F04 M03", present)
}
