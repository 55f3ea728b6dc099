# shellcheck shell=bash
# Sourced by each script test, which then runs in a temporary folder and stops at its first failure.
#   $MEANT   the program, also run by the function `meant`
#   $root    the checkout
#   $shared  the folder of corpora beside the checkout, which may be absent
set -Eeuo pipefail
shopt -s inherit_errexit

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
shared=$root/../shared
MEANT=$(realpath -m "${MEANT:-$root/build/bin/meant}")
export MEANT
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# The shell drops the status of a $(...) that is an argument, and of a <(...). So a failure in any
# subshell is signalled to the test, and a crash cannot pass for an empty answer.
exec {failures}>&2
on_error() {
  # A writer whose reader has had enough has not failed.
  (($1 != 141 || BASH_SUBSHELL == 0)) || return 0
  echo "FAILED at $2" >&"$failures"
  kill -USR1 $$
}
trap 'on_error $? "${BASH_SOURCE[0]}:$LINENO: $BASH_COMMAND"' ERR
trap 'exit 1' USR1
cd "$scratch" || exit

meant() { "$MEANT" "$@"; }

fail() {
  echo "FAILED at ${BASH_SOURCE[-1]}:${BASH_LINENO[-2]}: $*" >&2
  exit 1
}

skip() {
  echo "SKIPPED: $*"
  exit 77
}

skip_without_shared() { [[ -d $shared/tasks ]] || skip "../shared is absent"; }

# Two empty answers show nothing, and so fail.
# usage: expect_equal ACTUAL EXPECTED
expect_equal() { [[ -n $2 && $1 == "$2" ]] || fail "got \"$1\", expected \"$2\""; }

expect_empty() { [[ -z $1 ]] || fail "got \"$1\", expected nothing"; }

# usage: expect_contains TEXT PART
expect_contains() { [[ -n $2 && $1 == *"$2"* ]] || fail "\"$2\" is not in \"$1\""; }

# Unlike `! grep`, it fails on an empty text too, which is what a tool that broke leaves.
# usage: expect_no_match TEXT PATTERN
expect_no_match() {
  [[ -n $1 ]] || fail "there is nothing to search for $2"
  local status=0
  grep -E -e "$2" <<<"$1" >&2 || status=$?
  ((status == 1)) || fail "the search for $2 ended with status $status"
}

# usage: expect_near ACTUAL EXPECTED TOLERANCE
expect_near() {
  awk -v a="$1" -v b="$2" -v most="$3" \
    'BEGIN { exit !(a ~ /^-?[0-9]/ && a - b <= most && b - a <= most) }' ||
    fail "got \"$1\", expected $2 within $3"
}

# usage: expect_failure STATUS PART_OF_MESSAGE COMMAND...
expect_failure() {
  local status=0 message
  message=$(trap - ERR && "${@:3}" 2>&1 >/dev/null) || status=$?
  ((status == $1)) || fail "\"${*:3}\" ended with status $status, not $1: $message"
  [[ $message == *"$2"* ]] || fail "\"$2\" is not in \"$message\""
}
