#!/usr/bin/env bash
# The commands of the README and of the first steps work as they are printed, and every link leads
# somewhere. whisper-tiny stands in for whisper-small.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"

# usage: anchors_of PAGE
anchors_of() { sed -n 's/^#\+ //p' "$1" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9\n-'; }
links=0
for page in "$root"/README.md "$root"/docs/*.md "$root"/models/*.md; do
  while read -r link; do
    [[ $link != http* ]] || continue
    links=$((links + 1)) target=${page%/*}/${link%#*}
    [[ $link != \#* ]] || target=$page
    [[ -e $target ]] || fail "$page: $link is not there"
    [[ $link != *\#* ]] || grep -qx "${link#*#}" <(anchors_of "$target") || fail "$page: $link has no such heading"
  done < <(perl -nE 'say for /\]\(([^) ]+)\)/g' "$page")
done
((links > 50)) || fail "only $links links were found"
for page in "$root"/docs/*.md; do expect_contains "$(<"$root/README.md")" "(docs/${page##*/})"; done
scripts=$(grep -oE '^    [a-z/]+\.sh' "$root/README.md")
for script in $scripts; do [[ -x $root/$script ]] || fail "the README names $script"; done

# shellcheck source=tests/support/small_speaker.sh
source "$root/tests/support/small_speaker.sh"
export HF_HUB_OFFLINE=1 XDG_DATA_HOME=$PWD/data
meant fetch whisper-tiny &>/dev/null || skip "all passed but the commands, which need whisper-tiny"
mv takes recordings
echo "$new_sentence" >phrases.txt
mkdir -p build/bin
ln -s "$MEANT" build/bin/meant

for page in README.md docs/first-steps.md; do
  # shellcheck disable=SC2016  # Markdown's fences
  commands=$(sed -n '/^```sh/,/^```/ { /^```/!p }' "$root/$page" | sed s/whisper-small/whisper-tiny/)
  PATH=$PWD/build/bin:$PATH bash -e -c "$commands" >said 2>notes || fail "$page: $(<notes)"
  expect_contains "$(<said)" "new $new_sentence"
done
coproc server { exec build/bin/meant serve 2>/dev/null; }
read -r address <&"${server[0]}"
# shellcheck disable=SC2154  # coproc sets it
kill "$server_PID"
expect_contains "$address" http://127.0.0.1:
