#!/usr/bin/env bash
# The .deb names what it needs, and its files run the main job wherever they are unpacked.
# shellcheck source=tests/install/support.sh
source "$(dirname "$0")/support.sh"
command -v dpkg-shlibdeps >/dev/null || skip "dpkg-dev is absent"
strace -o /dev/null true 2>/dev/null || skip "strace is absent, or may not trace"

quietly cpack --config "$build/CPackConfig.cmake" -B "$PWD/packed"
deb=$(echo packed/meant_*.deb)
expect_equal "meant $(dpkg-deb --field "$deb" Version)" "$(meant --version)"
depends=$(dpkg-deb --field "$deb" Depends)
for needed in libcurl libfst libsndfile1 libtbb libflite1 pocketsphinx-en-us; do
  expect_contains "$depends" $needed
done
[[ $depends != *-dev* ]] || fail "it depends on a development package: $depends"

dpkg-deb --extract "$deb" unpacked
for file in share/man/man1/meant.1 share/bash-completion/completions/meant include/meant/speaker.h \
  share/meant/{models/english-8k.model,egs/torgo/run.sh,program} share/doc/meant/copyright \
  libexec/meant/meant-{fetch,serve} lib/systemd/user/meant.service; do
  [[ -s unpacked/usr/$file ]] || fail "the package lacks $file"
done
expect_contains "$(<unpacked/usr/lib/systemd/user/meant.service)" "ExecStart=/usr/bin/meant serve"
without_checkout unpacked/usr/bin/meant enroll --data takes --without network --out p 2>/dev/null
without_checkout unpacked/usr/bin/meant transcribe --profile p new.wav >said 2>/dev/null
expect_equal "$(<said)" "new $new_sentence"
coproc server { exec unpacked/usr/bin/meant serve --home home --port 0 --profile p; }
read -r address <&"${server[0]}"
# shellcheck disable=SC2154  # coproc sets it
kill "$server_PID"
expect_contains "$address" http://127.0.0.1:
