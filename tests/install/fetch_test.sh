#!/usr/bin/env bash
# The example builds with FetchContent, from a git repository of the checkout's files, and runs.
# shellcheck source=tests/install/support.sh
source "$(dirname "$0")/support.sh"
command -v git >/dev/null || skip "git is absent"

mkdir repository
cp -r "$root"/{CMakeLists.txt,cmake,lib,models} repository
git -C repository init -q -b main
git -C repository -c core.compression=0 add .
git -C repository -c user.name=test -c user.email=test -c commit.gpgsign=false commit -qm Test

# ccache has compiled all this already, if the flags and the relative paths are the same. So the
# first run only fetches, and the second builds inside what was fetched, as the checkout does.
configure=(cmake -S "$root/docs/example" -G "$(setting CMAKE_GENERATOR)"
  -DMEANT_GIT_URL="file://$PWD/repository" -DFETCHCONTENT_BASE_DIR="$PWD/fetched"
  -DMEANT_WERROR="$(setting MEANT_WERROR)" -DCMAKE_CXX_COMPILER="$(setting CMAKE_CXX_COMPILER)")
quietly "${configure[@]}" -B first
rm -rf repository fetched/meant-build
quietly "${configure[@]}" -B fetched/meant-src/build -DFETCHCONTENT_FULLY_DISCONNECTED=ON
quietly cmake --build fetched/meant-src/build --parallel 1

expect_equal "$(fetched/meant-src/build/example takes p new.wav 2>/dev/null)" "$new_sentence"
