# {TRAIN,TEST}/DR<1-8>/SPEAKER/SENTENCE.{WAV,PHN}, without the SA sentences. Phones stand in for
# words. Training transcripts use the 48 phones. The others use the 39 classes, and the lexicon gives
# a class each of its phones as a pronunciation, so what is decoded is already folded.
function read_folding(pairs, table,    fields, n, i) {
  n = split(pairs, fields, "[ >]")
  for (i = 1; i < n; i += 2) table[fields[i]] = fields[i + 1]
}

BEGIN {
  read_folding("AX-H>AX AXR>ER EM>M ENG>NG HV>HH NX>N UX>UW " \
               "BCL>VCL DCL>VCL GCL>VCL KCL>CL PCL>CL TCL>CL", to_48)
  read_folding("AO>AA AX>AH EL>L EN>N IX>IH ZH>SH EPI>CL VCL>CL", to_39)
  core = " MDAB0 MWBT0 FELC0 MTAS1 MWEW0 FPAS0 MJMP0 MLNT0 FPKT0 MLLL0 MTLS0 FJLM0" \
         " MBPM0 MKLT0 FNLP0 MCMJ0 MJDH0 FMGD0 MGRT0 MNJM0 FDHC0 MJLN0 MPAM0 FMLD0 "
  print "bigram\tnone"
}

depth > 3 && toupper(part[depth - 3]) ~ /^(TRAIN|TEST)$/ && toupper(stem) ~ /^S[IX][0-9]+$/ {
  speaker = toupper(part[depth - 1])
  id = speaker "-" toupper(stem)
  if (extension == "phn") labels[id] = path
  if (!is_audio || (id in audio)) next
  audio[ids[++count] = id] = path
  speaker_of[id] = speaker
  trains[id] = toupper(part[depth - 3]) == "TRAIN"
  if (!trains[id] && index(core, " " speaker " ")) has_core = 1
}

function class_of(phone) { return phone in to_39 ? to_39[phone] : phone }

# Sets `phones` and `classes`. Silence is optional everywhere, and the glottal stop is left out.
function read_labels(id,    n, i, fields, phone) {
  phones = classes = ""
  n = id in labels ? read_lines(labels[id], lines) : 0
  for (i = 1; i <= n; i++) {
    if (split(toupper(lines[i]), fields, " ") != 3 || fields[3] ~ /^(H#|PAU|Q)$/) continue
    phone = fields[3] in to_48 ? to_48[fields[3]] : fields[3]
    phones = phones " " phone
    classes = classes " " class_of(phone)
    if (!trains[id] || trained[phone]++) continue
    print phone, phone >(ENVIRON["FOLDER"] "/phones.txt")
    print class_of(phone), phone >(ENVIRON["FOLDER"] "/classes.txt")
  }
  phones = trim(phones)
  classes = trim(classes)
}

END {
  if (!has_core) print "note\tNo speaker of the core test was found, so all of TEST is used."
  for (i = 1; i <= count; i++) {
    speaker = speaker_of[id = ids[i]]
    if (!trains[id] && has_core && !index(core, " " speaker " ")) continue
    read_labels(id)
    if (!has_words(audio[id], phones)) continue
    if (trains[id]) {
      recording("train", speaker, id, audio[id], phones)
      print "prompt\t" classes
    } else {
      recording("standard", speaker, id, audio[id], classes)
      recording(alternate(speaker, 34), speaker, id, audio[id], classes)
    }
  }
}
