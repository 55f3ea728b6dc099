// From a recogniser's labels to heard phones.
#pragma once

#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/import/alphabet.h"

namespace meant {

/// Each utterance as a lattice of heard phones of speech, in which a frame is a phone. A very
/// dense lattice loses its least likely arcs. Reports the labels that have no sound.
std::vector<Lattice> SpellOut(const RecogniserOutput& output, const Alphabet& alphabet,
                              Reporter& reporter);

/// The words of the recogniser's own answer for an utterance, cleaned as transcripts are.
std::vector<std::string> OwnWords(const RecogniserOutput& output, int utterance,
                                  const Lexicon& dictionary);

}  // namespace meant
