#!/usr/bin/env bash
# `cmake --install`, then moved: the program, a recipe, the library, the manual and the completions.
# shellcheck source=tests/install/support.sh
source "$(dirname "$0")/support.sh"
strace -o /dev/null true 2>/dev/null || skip "strace is absent, or may not trace"

quietly cmake --install "$build" --prefix "$PWD/first"
prefix="$PWD/moved here"
mv first "$prefix"

# Each header stands alone, and the library shows nothing that they do not declare.
expect_equal "$(cd "$prefix/include" && echo meant/*)" \
  "meant/common.h meant/confusions.h meant/scoring.h meant/speaker.h meant/summary.h meant/transcription.h"
for header in "$prefix"/include/meant/*; do
  c++ -std=c++17 -fsyntax-only -I"$prefix/include" -include "$header" -x c++ /dev/null
done
library=$(find "$prefix" -name libmeant.so)
symbols=$(nm -DC --defined-only "$library")
expect_contains "$symbols" "meant::v1::Session::Accept"
expect_empty "$(grep -v ' meant::v1::' <<<"$symbols" || true)"
linked=$(readelf -d "$library" "$prefix/bin/meant")
expect_no_match "$linked" 'flite|curl|ssl'

# The example enrols with the default model, and the program reads its profile.
cp -r "$prefix/share/doc/meant/docs/example" .
quietly cmake -S example -B example/build -DCMAKE_PREFIX_PATH="$prefix"
quietly cmake --build example/build
without_checkout example/build/example takes speaker.profile new.wav >said 2>/dev/null
expect_equal "$(<said)" "$new_sentence"
ln -s "$prefix/bin/meant" linked
without_checkout ./linked transcribe --profile speaker.profile new.wav >said 2>/dev/null
expect_equal "$(<said)" "new $new_sentence"

# The program finds the one that downloads.
HF_HUB_CACHE=$PWD/hub HF_HUB_OFFLINE=1 expect_failure 1 "HF_HUB_OFFLINE forbids" ./linked fetch

# A recipe finds the program, and writes under the working directory.
mkdir -p corpus/speaker/test
cp takes/* corpus/speaker
cp new.wav corpus/speaker/test && echo "$new_sentence" >corpus/speaker/test/new.txt
quietly without_checkout "$prefix/share/meant/egs/custom/run.sh" --corpus corpus --sizes 3 \
  --lambdas none --enroll-options "--without network"
[[ -s work/custom/report.html ]] || fail "the recipe wrote no report"
for recipe in "$prefix"/share/meant/egs/*/run.sh; do
  expect_no_match "$(<"$recipe")" 'tools/(build|install)\.sh|build/bin'
done

manual=$(groff -man -ww -Tutf8 -P-cbou -rLL=300n "$prefix/share/man/man1/meant.1" 2>warnings)
expect_empty "$(<warnings)"
commands=$(meant --help | awk -F '  +' '/^  / { print $2 }')
while read -r command; do expect_contains "$manual" "meant $command"$'\n'; done <<<"$commands"
expect_contains "$manual" "--method base|mllr|metamodel|wfst|pretrained|tuned|best"

# usage: offered WORD... LAST_WORD_SO_FAR
offered() {
  # In a shell of its own, as lenient as a user's.
  bash -c 'source "$0"; COMP_WORDS=(meant "$@") COMP_CWORD=$#; _meant; echo "${COMPREPLY[*]}"' \
    "$prefix/share/bash-completion/completions/meant" "$@"
}
expect_equal "$(offered transc)" transcribe
expect_equal "$(offered confusion sm)" smooth
expect_equal "$(offered confusion smooth --no-e)" --no-events
expect_equal "$(offered transcribe --prof)" --profile
expect_equal "$(offered transcribe --method m)" "metamodel mllr"
expect_equal "$(offered transcribe --method = w)" wfst
expect_empty "$(offered transcribe --profile '')"
