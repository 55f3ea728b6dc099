#!/usr/bin/env bash
# Every command's help has a true example, and mistyped commands and flags get suggestions.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"

mapfile -t commands < <(meant --help | awk -F '  +' '/^  / { print $2 }')
expect_contains " ${commands[*]} " " enroll "

for command in "${commands[@]}"; do
  read -ra words <<<"$command"
  help=$(meant "${words[@]}" --help)
  expect_equal "$(meant help "${words[@]}")" "$help"
  example=${help#*$'\nexample:\n'}
  [[ $example != "$help" ]] || fail "$command has no example"
  expect_contains "$example" "meant $command "

  # What the example gives this command is what the command takes.
  mapfile -t flags < <(sed -n 's/^  \(--[a-z0-9-]*\).*/\1/p' <<<"${help%"$example"}")
  own=${example#*"meant $command "}
  read -ra given <<<"${own%%[|&;]*}"
  for word in "${given[@]}"; do
    [[ $word != --?* ]] || expect_contains " ${flags[*]} " " ${word%%=*} "
  done

  expect_failure 2 "did you mean $command?" meant "${words[@]:0:${#words[@]}-1}" "${words[-1]}q"
  for flag in "${flags[@]}"; do
    expect_failure 2 "did you mean $flag?" meant "${words[@]}" "${flag:0:3}${flag:2}"
    expect_failure 2 "did you mean $flag?" meant "${words[@]}" "${flag:1}"
  done
done

expect_failure 2 "did you mean enroll?" meant enrol --data takes
expect_failure 2 "did you mean transcribe?" meant trasncribe take.wav
expect_failure 2 "did you mean confusion count?" meant confusions count
expect_failure 2 "did you mean --version?" meant --verison
expect_failure 2 "did you mean --profile?" meant transcribe --proflie=p take.wav
expect_failure 2 "did you mean wfst?" meant transcribe --method wsft take.wav
# A word like no command gets no guess.
expect_failure 2 'there is no command "zzzzzz" (see' meant zzzzzz
expect_failure 2 "confusion smooth" meant confusion
