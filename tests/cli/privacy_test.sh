#!/usr/bin/env bash
# A profile is for its owner alone, and neither meant nor the FFmpeg that it starts opens a socket.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/small_speaker.sh
source "$root/tests/support/small_speaker.sh"
strace -o /dev/null true 2>/dev/null || skip "strace is absent, or may not trace"

# Every call that has to do with a socket or a file, by any thread or child, is added to `calls`.
traced() { strace -f -qq -A -o calls -e trace=%network,%file -e signal=none "$@"; }
sockets() { grep -cE '^[0-9]+ +(socket|socketpair|connect|bind|sendto|sendmsg)\(' calls || true; }

# The library cannot even ask for one.
imports=$(nm -Du "$MEANT" "${MEANT%/*}/../lib/libmeant.so")
expect_contains "$imports" " posix_spawnp"
expect_no_match "$imports" ' (socket|connect|getaddrinfo|gethostbyname)(@|$)'

umask 000
echo "an older file, open to all" >speaker.profile
# The dictionary lacks this word, so Flite is loaded too.
echo "zorblat" >more.txt
traced "$MEANT" train --data takes --lexicon lexicon.txt --gaussians 50 --out small.model 2>/dev/null
for profile in speaker.profile new.profile; do
  traced "$MEANT" enroll --data takes --model small.model --words more.txt --out $profile 2>/dev/null
  expect_equal "$(stat -c %a $profile)" 600
done
transcribe=("$MEANT" transcribe --profile speaker.profile)
expect_equal "$(traced "${transcribe[@]}" new.wav 2>/dev/null)" "new $new_sentence"
traced "$MEANT" report --profile speaker.profile --out report.html >/dev/null 2>&1
expect_equal "$(stat -c %a report.html)" 600
expect_contains "$(<calls)" libflite
expect_equal "$(sockets)" 0

command -v ffmpeg >/dev/null || skip "all passed but the part that needs FFmpeg"
ffmpeg -loglevel error -i new.wav memo.m4a
expect_contains "$(traced "${transcribe[@]}" memo.m4a 2>/dev/null)" "memo the "
expect_contains "$(<calls)" '"-protocol_whitelist", "file",'

# A name that FFmpeg would take for an address is a file's name, and a playlist is not followed.
address=unix:$PWD/nobody.socket
cp memo.m4a listed.m4a
printf '%s\n' "ffconcat version 1.0" "file listed.m4a" >concat.wav
printf '%s\n' "#EXTM3U" "#EXT-X-TARGETDURATION:3" "#EXT-X-MEDIA-SEQUENCE:0" "#EXTINF:3," \
  "$PWD/listed.m4a" "#EXTINF:3," "$address" "#EXT-X-ENDLIST" >stream.wav
expect_failure 1 "no such file" traced "${transcribe[@]}" "$address"
for playlist in concat.wav stream.wav; do
  expect_failure 1 "$playlist: is not audio" traced "${transcribe[@]}" $playlist
done
[[ $(<calls) != *listed.m4a* ]] || fail "a playlist was followed"
expect_equal "$(sockets)" 0

# The check can fail: left to itself, FFmpeg does open a socket for that name.
traced ffmpeg -nostdin -loglevel quiet -i "$address" -f null - || true
(($(sockets) > 0)) || fail "the trace shows no socket where there was one"
