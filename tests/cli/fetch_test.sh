#!/usr/bin/env bash
# `meant fetch` hands over to the one program that links network code. tests/serve tests that one.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
export HF_HUB_CACHE=$PWD/hub HF_HUB_OFFLINE=1

expect_failure 1 "openai/whisper-small is not on this computer" meant fetch
expect_failure 1 "openai/whisper-tiny is not on this computer" meant fetch whisper-tiny
expect_failure 1 "is not a model's name" meant fetch ../elsewhere
expect_failure 1 '"../main" is not the name of a branch' meant fetch --revision ../main
expect_failure 2 "unexpected argument" meant fetch whisper-tiny whisper-base
[[ ! -e hub ]] || fail "a fetch that failed made the cache"

network_libraries() { readelf -d "$@" | grep -cE 'NEEDED.*lib(curl|ssl|crypto)' || true; }
expect_equal "$(network_libraries "$MEANT" "${MEANT%/*}/../lib/libmeant.so")" 0
expect_equal "$(network_libraries "${MEANT%/*}/meant-fetch")" 1

# The other program is found through a link to this one, and never on the PATH.
ln -s "$MEANT" linked
expect_failure 1 "HF_HUB_OFFLINE forbids" ./linked fetch
mkdir bin && cp "$MEANT" bin
expect_failure 1 "meant-fetch: cannot run" env PATH="${MEANT%/*}:$PATH" bin/meant fetch
