#!/usr/bin/env bash
# A keypad of vowels (Mathias, 2002): test the seven-vowel classifier on unseen speakers, then enrol
# simulated speakers with merged vowels and let them type. The corpus is LibriSpeech, as any folder
# that holds READER/CHAPTER/*.trans.txt, or TIMIT, as {TRAIN,TEST}/DR*/SPEAKER/SENTENCE.{WAV,PHN,TXT}.
source "$(dirname "$0")/../../recipes/stages.sh"
source "$root/egs/vowel-keypad/local/classifier.sh"
source "$root/egs/vowel-keypad/local/simulation.sh"
source "$root/egs/vowel-keypad/local/results.sh"

offer_only_basics
package_sets=(voices)
takes=15 sentences=10
offer takes N "$count_pattern" "enrolment takes of each vowel (default: $takes)"
offer sentences N "$count_pattern" "that each simulated speaker types (default: $sentences)"
parse_options "$@"

stage 0 "prepare data"       split_speakers
stage 1 "find vowels"        find_vowels
stage 2 "train"              train_classifiers
stage 3 "classify"           test_classifiers
stage 4 "simulate speakers"  for_each_voice simulate_speakers
stage 5 "enrol speakers"     for_each_voice enrol_keypads
stage 6 "type"               for_each_voice type_sentences
stage 7 "score and report"   report_keypads
