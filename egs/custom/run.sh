#!/usr/bin/env bash
# Your own recordings: CORPUS/SPEAKER/ holds audio files, with a .txt beside each or a table. They
# enrol and test in turn, unless a speaker has a test/ folder or --test-list names the test.
source "$(dirname "$0")/../../recipes/stages.sh"
test_list=''
offer test-list FILE '.+' 'the recordings to test, one a line, as SPEAKER/FILE'
parse_options "$@"

stage 0 "prepare data"      prepare_data "$test_list"
stage 1 "prepare language"  prepare_language
stage 2 "enrol speakers"    enroll_speakers
stage 3 "decode"            decode_speakers
stage 4 "score and report"  compare_methods
