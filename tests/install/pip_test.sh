#!/usr/bin/env bash
# `pip install git+URL` builds the package, which then does its jobs with no checkout.
# shellcheck source=tests/install/support.sh
source "$(dirname "$0")/support.sh"
tools=${XDG_CACHE_HOME:-$HOME/.cache}/meant/python/bin
[[ -x $tools/pytest ]] || skip "run tools/install.sh python-tests"

mkdir repository
cp -r "$root"/{CMakeLists.txt,LICENSE,README.md,pyproject.toml,cmake,fst-tools,lib,models,python,serve,web} repository
git -C repository init -q -b main
git -C repository -c core.compression=0 add .
git -C repository -c user.name=test -c user.email=test -c commit.gpgsign=false commit -qm Test

# With the same flags, ccache has compiled nearly all of this already.
install=("$tools/pip" install --no-deps --no-cache-dir --prefix "$PWD/installed" "git+file://$PWD/repository")
export CXX CMAKE_ARGS CMAKE_BUILD_PARALLEL_LEVEL=1
CXX=$(setting CMAKE_CXX_COMPILER)
CMAKE_ARGS=-DCMAKE_DISABLE_FIND_PACKAGE_TBB=ON
expect_failure 1 "sudo apt-get install libtbb-dev" "${install[@]}"
CMAKE_ARGS=-DMEANT_WERROR=$(setting MEANT_WERROR)
quietly "${install[@]}"
rm -rf repository

PYTHONPATH=$(echo "$PWD"/installed/lib/python*/site-packages)
export PYTHONPATH
without_checkout installed/bin/meant enroll --data takes --without network --out p 2>/dev/null
without_checkout "$tools/python" -c 'import meant; print(meant.load("p").transcribe("new.wav").text)' >said
expect_equal "$(<said)" "$new_sentence"
echo 'import meant; words: int = meant.load("p").transcribe("new.wav").text' >typed.py
expect_contains "$("$tools/mypy" --cache-dir /dev/null typed.py || true)" 'expression has type "str"'
MEANT=$PWD/installed/bin/meant "$root/tests/python/run.sh" "$root/tests/python/package.py" || exit
