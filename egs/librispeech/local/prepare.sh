#!/usr/bin/env bash
source "$(dirname "$0")/../../../recipes/preparation.sh"

say title LibriSpeech
say credit "LibriSpeech: Panayotov, Chen, Povey and Khudanpur; CC BY 4.0."
say note "These readers have typical speech, and were held out of the recipe's training."
say bigram train
say vocabulary closed
read_layout
