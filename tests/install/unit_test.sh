#!/usr/bin/env bash
# Installed under ~/.local, the unit is where systemd looks, and its command starts the server.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
command -v systemd-analyze >/dev/null || skip "systemd is absent"

export HOME="$PWD/my home" XDG_RUNTIME_DIR=$PWD/run
unset XDG_CONFIG_HOME XDG_DATA_HOME
mkdir run
cmake --install "${MEANT%/bin/*}" --prefix "$HOME/.local" >/dev/null

# It looks for the unit by its name, as the user's manager does, and then for the program.
SYSTEMD_LOG_LEVEL=debug systemd-analyze --user --man=no verify meant.service >verified 2>&1 ||
  fail "$(grep meant verified)"
command=$(sed -n 's/^[[:space:]]*Command Line: //p' verified | grep meant)
coproc server { eval "exec ${command/--port 8427/--port 0} --pretrained none"; }
read -r address <&"${server[0]}"
# shellcheck disable=SC2154  # coproc sets it
kill "$server_PID"
expect_contains "$address" http://127.0.0.1:
