#!/usr/bin/env bash
source "$(dirname "$0")/../../../recipes/preparation.sh"

say title "Free Spoken Digit Dataset"
say credit "Free Spoken Digit Dataset: Zohar Jackson and contributors; CC BY-SA 4.0."
say note "These speakers have typical speech, several with an accent. A recording is one digit."
read_layout
