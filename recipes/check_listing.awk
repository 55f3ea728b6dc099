# Copies a listing without its missing and empty recordings, and fails if a test recording has
# another use. $BYTES names a file of `PATH<tab>BYTES` lines.
function warn(message) { print message | "cat >&2" }

function fail(message) {
  warn(message)
  failed = 1
  exit 1
}

BEGIN {
  wav_header = 44
  while ((getline <ENVIRON["BYTES"]) > 0) bytes[$1] = $2 + 0
}

NF != 5 { print; next }

!($4 in bytes) { warn($4 " is missing; skipped"); next }

bytes[$4] <= wav_header { warn($4 " is empty; skipped"); next }

{
  # The standard test uses no enrolment, so it may share recordings with either side of that.
  if ($1 == "train") trained[$4] = 1
  if ($1 == "enroll") enrolled[$4] = 1
  if ($1 == "test") tested[$4] = 1
  if ($1 == "test" || $1 == "standard") held_out[$4] = 1
  if (($4 in trained) && ($4 in held_out) || ($4 in enrolled) && ($4 in tested))
    fail($4 " is a test recording, and is also listed for training or enrolment")
  recordings++
  print
}

END {
  if (!failed && !recordings)
    fail("found no recordings with transcripts in --corpus; --help gives the layout to expect")
}
