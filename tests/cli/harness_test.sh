#!/usr/bin/env bash
# The checks of the script tests fail when they should.
# shellcheck disable=SC2016
source "$(dirname "$0")/../support/cli.sh"

test_of() { bash -c 'source "$1/tests/support/cli.sh"; crash() { sh -c "kill -SEGV \$\$"; }; eval "$2"' - "$root" "$1"; }

test_of 'expect_equal "$(echo a)" a; expect_empty "$(crash 2>/dev/null || true)"'
for check in 'expect_empty "$(crash)"' 'expect_equal "$(echo a && crash)" a' 'cat <(crash); sleep 1' \
  'expect_equal "$(true)" "$(true)"' 'expect_contains a "$(true)"' 'expect_empty "$(crash | cat)"'; do
  expect_failure 1 FAILED test_of "$check"
done
