#!/usr/bin/env bash
source "$(dirname "$0")/../../../recipes/preparation.sh"

say title TORGO
say credit "TORGO database: Rudzicz, Namasivayam and Wolff, 2012."
say note "Speakers share their prompts, so the training text holds the test text."
say bigram train enroll
say vocabulary closed
read_layout
