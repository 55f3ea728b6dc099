# shellcheck shell=bash
# What the tests of installing share.
# shellcheck source=tests/support/cli.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/cli.sh"
# shellcheck source=tests/support/small_speaker.sh
source "$root/tests/support/small_speaker.sh"

build=${MEANT%/bin/*}
unset MEANT_MODELS

# usage: setting NAME      of the build that is being tested
setting() { sed -n "s/^$1:[A-Z]*=//p" "$build/CMakeCache.txt"; }

# Shows a command's output only if it fails.
quietly() { "$@" >"$scratch/log" 2>&1 || fail "$* failed: $(tail -n 30 "$scratch/log")"; }

# Runs a command, and fails if it so much as looks at the checkout or the build.
without_checkout() {
  strace -f -qq -o "$scratch/calls" -e trace=%file env -u MEANT -u OLDPWD "$@"
  grep -q execve "$scratch/calls" || fail "nothing of $1 was traced"
  ! grep -F -e "\"$root/" -e "\"$build/" "$scratch/calls" >&2 || fail "$1 used the checkout"
}
