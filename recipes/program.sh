# shellcheck shell=bash disable=SC2034,SC2154  # the caller sets root
# How a recipe in a checkout differs from an installed one, which has a link to the program.

is_installed() { [[ -L $root/program ]]; }

# Where work folders go by default.
if is_installed; then work_root=$PWD/work; else work_root=$root/work; fi

# usage: find_program [PACKAGE_SET...]
# Sets MEANT, unless the user has. A checkout first installs the packages, and builds the program.
find_program() {
  [[ -z ${MEANT-} ]] || return 0
  if is_installed; then
    MEANT=$root/program
  else
    "$root/tools/install.sh" build "$@"
    "$root/tools/build.sh" meant-program
    MEANT=$root/build/bin/meant
  fi
}
