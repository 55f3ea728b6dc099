#!/usr/bin/env bash
# Prints a text file in UTF-8, whether it is in that, in UTF-16 or in Windows-1252.
set -euo pipefail
case $(od -An -N2 -tx1 "$1" | tr -d ' ') in
  fffe | feff) iconv -f UTF-16 -t UTF-8 "$1" ;;
  ??00) iconv -f UTF-16LE -t UTF-8 "$1" ;;
  00??) iconv -f UTF-16BE -t UTF-8 "$1" ;;
  *) if iconv -f UTF-8 -t UTF-8 "$1" &>/dev/null; then cat "$1"; else iconv -f CP1252 -t UTF-8 "$1"; fi ;;
esac
