#!/usr/bin/env bash
source "$(dirname "$0")/../../../recipes/preparation.sh"

say title speechocean762
say credit "speechocean762: Zhang et al., Interspeech 2021."
say note "These speakers are learners of English, and have no speech impairment."
say lexicon "$(find_file resource/lexicon.txt)"
say bigram enroll test
read_layout
