#!/usr/bin/env bash
# usage: prepare.sh CORPUS FOLDER [TEST_LIST]
source "$(dirname "$0")/../../../recipes/preparation.sh"

[[ -z ${3-} || -f $3 ]] || die "--test-list: $3 is not a file"
say title "${CORPUS##*/}"
say bigram enroll
say vocabulary closed
TEST_LIST=${3:+$(realpath -- "$3")} read_layout
