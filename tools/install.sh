#!/usr/bin/env bash
# Installs those of the project's Debian 12 packages that are missing.
# usage: tools/install.sh [build] [demo] [voices] [pocketsphinx] [tests] [slurm] [bench] [lint] [formats]
#        [checks] [sanitizers] [python-lint] [python-tests] [web]      (default: build)
set -euo pipefail

declare -A packages=(
  [build]="
    ccache cmake dpkg-dev file g++ ninja-build make pkg-config
    ca-certificates libarchive-dev libcld2-dev libcurl4-openssl-dev libicu-dev libqrencode-dev libssl-dev nettle-dev
    flite1-dev libboost-program-options-dev libdeflate-dev libeigen3-dev libfmt-dev libfst-dev
    libhwy-dev libkissfft-dev libmpg123-dev libogg-dev libsndfile1-dev libsoxr-dev libtbb-dev libutf8proc-dev
    espeak-ng nlohmann-json3-dev pocketsphinx-en-us zlib1g-dev"
  [demo]="asterisk-core-sounds-en asterisk-core-sounds-en-wav flite sox"
  [voices]="flite sox"
  [pocketsphinx]="pocketsphinx sox"
  [tests]="flite gawk jq libfst-tools libgmock-dev libgtest-dev librapidcheck-dev
    mawk pocketsphinx pybind11-dev python3-dev sctk sox"
  # A one-node Slurm, for the test of --cmd slurm.
  [slurm]="iproute2 munge slurm-wlm"
  [bench]="jq libdnnl-dev pocketsphinx python3-venv sox sphinxbase-utils sphinxtrain time"
  [checks]="git groff-base strace systemd"
  [sanitizers]="clang libclang-rt-14-dev llvm-14"
  [lint]="clang-format clang-tidy git libdnnl-dev shellcheck"
  [python-lint]="python3-venv"
  [python-tests]="chromium ffmpeg firefox-esr openssl pulseaudio pulseaudio-utils python3-venv zbar-tools
    foot sway wtype xdotool xterm xvfb"
  # For checking the page's scripts. Node from elsewhere brings its own npm, which Debian's would clash with.
  [web]=$(command -v npm >/dev/null || echo nodejs npm)
  # Optional: with it, meant also reads M4A, AAC and WebM.
  [formats]="ffmpeg"
)

fail() {
  printf 'install.sh: %s\n' "$@" >&2
  exit 1
}

is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) == installed* ]]; }

missing=()
for set in "${@:-build}"; do
  [[ -v packages[$set] ]] || fail "there is no set \"$set\"; choose from: ${!packages[*]}"
  for package in ${packages[$set]}; do
    is_installed "$package" || [[ " ${missing[*]} " == *" $package "* ]] || missing+=("$package")
  done
done

install_missing() {
  ((${#missing[@]} > 0)) || return 0

  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "install.sh: this system has no apt, so nothing was installed. The next steps need" \
      "its equivalents of these Debian 12 packages: ${missing[*]}" >&2
    return 0
  fi
  grep -qs '^VERSION_CODENAME=bookworm' /etc/os-release ||
    echo "install.sh: this is not Debian 12, so packages' names and versions may differ" >&2

  as_root=(env DEBIAN_FRONTEND=noninteractive)
  if ((EUID != 0)); then
    command -v sudo >/dev/null ||
      fail "packages are missing, and there is no sudo. As root, run:" \
        "apt-get update && apt-get install ${missing[*]}"
    as_root=(sudo "${as_root[@]}")
  fi

  echo "Installing ${missing[*]}" >&2
  # One unreachable source fails the update, though the others may hold all that is needed.
  "${as_root[@]}" apt-get -q update >&2 || true
  "${as_root[@]}" apt-get -q -y --no-install-recommends install "${missing[@]}" >&2 ||
    fail "apt-get could not install: ${missing[*]}"
}

# What Debian 12 lacks, or has only old. None of it is needed to build or run meant.
readonly tools=${XDG_CACHE_HOME:-$HOME/.cache}/meant

# usage: install_tools FOLDER INSTALLER PACKAGE...
install_tools() {
  local folder=$tools/$1
  [[ $(cat "$folder/installed" 2>/dev/null) != "${*:3}" ]] || return 0
  echo "Installing ${*:3} in $folder" >&2
  "$2" "$folder" "${@:3}" >&2
  echo "${*:3}" >"$folder/installed"
}

by_pip() { python3 -m venv "$1" && "$1/bin/pip" install --quiet --disable-pip-version-check "${@:2}"; }
by_npm() { npm install --silent --no-fund --no-audit --ignore-scripts --prefix "$1" "${@:2}"; }

install_missing
[[ " $* " != *" python-"@(lint|tests)" "* ]] || install_tools python by_pip ruff==0.17.8 mypy==2.5.0 \
  jiwer==4.0.0 marionette-driver==3.7.1 numpy==2.4.6 openai==3.75.0 playwright==1.66.1 pytest==9.2.0 websockets==17.4 wyoming==1.11.0
[[ " $* " != *" web "* ]] || install_tools node by_npm @eslint/js@9.39.5 axe-core@4.14.1 eslint@9.39.5 \
  globals@17.15.1 prettier@3.6.2 typescript@5.9.3
