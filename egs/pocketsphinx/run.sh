#!/usr/bin/env bash
# Corrects another recogniser: PocketSphinx, with its general English model and language model.
# The corpus holds tasks: TASK/{lexicon.txt,lm.arpa} and TASK/SPEAKER/{enroll,test}/ data directories.
source "$(dirname "$0")/../../recipes/stages.sh"
source "$root/egs/pocketsphinx/local/stages.sh"
package_sets=(pocketsphinx) tasks='' search=default
offer_only_basics
offer tasks NAME,... '.+' 'only these tasks'
offer search fast\|default 'fast|default' "PocketSphinx's beams (default: $search)"
parse_options "$@"

stage 0 "recognise"       for_each_task_speaker recognise_speaker
stage 1 "enrol speakers"  for_each_task_speaker enroll_from_output
stage 2 "correct"         for_each_task_speaker correct_output
stage 3 "score"           compare_corrections
