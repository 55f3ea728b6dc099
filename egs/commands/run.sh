#!/usr/bin/env bash
# Spoken commands (Al-Haddad): digits from two takes, in noise with and without the canceller, with
# three words left out, and in simulated Malay. The corpus is the Free Spoken Digit Dataset, as
# recordings/DIGIT_SPEAKER_TAKE.wav, or any with data directories SPEAKER/enroll and SPEAKER/test.
source "$(dirname "$0")/../../recipes/stages.sh"
source "$root/egs/commands/local/stages.sh"
source "$root/egs/commands/local/simulation.sh"
source "$root/egs/commands/local/results.sh"

package_sets=(voices)
takes=2 malay_voices=m1,m3,f2,f4
offer_only_basics
offer takes N "$count_pattern" "enrolment takes of each word (default: $takes)"
offer malay-voices NAME,... '[a-z0-9]+(,[a-z0-9]+)*' "variants of espeak-ng (default: $malay_voices)"
parse_options "$@"

stage 0 "prepare data"      prepare_takes
stage 1 "enrol and test"    for_each_speaker test_clean
stage 2 "noise"             for_each_speaker test_in_noise
stage 3 "unknown words"     for_each_speaker test_unknown_words
stage 4 "simulated Malay"   test_in_malay
stage 5 "score and report"  report_commands
