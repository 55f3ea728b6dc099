#!/usr/bin/env bash
# With Kaldi's settings, the archive is Kaldi's.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
skip_without_shared

# usage: largest_difference ARCHIVE ARCHIVE       (ids and brackets must be the same)
largest_difference() {
  paste <(xargs -n 5000 <"$1" | tr ' ' '\n') <(xargs -n 5000 <"$2" | tr ' ' '\n') |
    awk '$1 !~ /^-?[0-9]/ || $2 !~ /^-?[0-9]/ { if ($1 != $2) most = 999; next }
      { d = $1 - $2; if (d < 0) d = -d; if (d > most) most = d } END { printf "%f\n", most }'
}
meant features --data "$shared/interop" >plain.ark
expect_near "$(largest_difference plain.ark "$shared/interop/mfcc.txt.ark")" 0 0.001
meant features --front-end plp --data "$shared/interop" >plp.ark
expect_near "$(largest_difference plp.ark "$shared/interop/plp.txt.ark")" 0 0.001
meant features --deltas --data "$shared/interop" >deltas.ark
expect_near "$(largest_difference deltas.ark "$shared/interop/mfcc_deltas.txt.ark")" 0 0.001
expect_equal "$(wc -l <deltas.ark)" "$(wc -l <"$shared/interop/mfcc_deltas.txt.ark")"
