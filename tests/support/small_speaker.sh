# shellcheck shell=bash
# Three simulated sentences, enough to run the main job in a moment. Source it after cli.sh.
command -v flite >/dev/null || skip "flite is absent"

# Makes takes/, with audio and transcripts, new.wav, and a lexicon.txt of their words.
mkdir takes
for sentence in "the cat sees the dog" "the dog sees the bird" "the bird sees the cat"; do
  flite -voice kal16 -t "$sentence" -o "takes/${sentence// /_}.wav"
  echo "$sentence" >"takes/${sentence// /_}.txt"
done
new_sentence="the dog sees the cat"
flite -voice kal16 -t "$new_sentence" -o new.wav
printf '%s\n' "the DH AH" "cat K AE T" "sees S IY Z" "dog D AO G" "bird B ER D" >lexicon.txt
