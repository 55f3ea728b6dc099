# Prints `FOLDER NAME` for the listing's speakers that have both enrolment and test recordings: those
# in the comma-separated $WANTED if there are any, and no more than `most` unless that is 0.
function warn(message) { print message | "cat >&2" }

# Safe in any path, and different for different names.
function folder_for(name,    i, letter, folder) {
  for (i = 1; i <= length(name); i++) {
    letter = substr(name, i, 1)
    folder = folder (letter ~ /[A-Za-z0-9]/ || i > 1 && letter == "-" ? letter : sprintf("_%02x", code[letter]))
  }
  return folder
}

BEGIN { for (i = 1; i < 256; i++) code[sprintf("%c", i)] = i }

$1 == "enroll" || $1 == "test" {
  if (!($2 in known)) names[known[$2] = ++count] = $2 ""
  has[$2, $1] = 1
}

END {
  asked = split(ENVIRON["WANTED"], requests, ",")
  for (i = 1; i <= asked; i++) {
    found = 0
    for (n = 1; n <= count; n++) if (toupper(names[n]) == toupper(requests[i])) found = wanted[n] = 1
    if (found) continue
    for (n = 1; n <= count; n++) choices = choices (n > 1 ? ", " : "") names[n]
    warn("--speakers: there is no " requests[i] " to test; there are: " choices)
    exit 1
  }
  for (n = 1; n <= count && (!most || chosen < most); n++) {
    if (asked && !(n in wanted)) continue
    if (!((names[n], "enroll") in has)) warn(names[n] " has no recording to enrol from; skipped")
    else if (!((names[n], "test") in has)) warn(names[n] " has no recording to test; skipped")
    else { print folder_for(names[n]), names[n]; chosen++ }
  }
  if (chosen) exit
  warn("no speaker has both a recording to enrol from and one to test")
  exit 1
}
