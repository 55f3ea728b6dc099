#!/usr/bin/env bash
exec "$(dirname "$0")/../../an4/local/prepare.sh" "$@"
