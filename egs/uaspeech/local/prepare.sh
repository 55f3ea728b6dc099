#!/usr/bin/env bash
# usage: prepare.sh CORPUS FOLDER MICROPHONE
source "$(dirname "$0")/../../../recipes/preparation.sh"

say title UASpeech
say credit "UASpeech: Kim, Hasegawa-Johnson, Perlman, Gunderson, Huang, Watkin and Frame, Interspeech 2008."
MICROPHONE=$3 read_layout
