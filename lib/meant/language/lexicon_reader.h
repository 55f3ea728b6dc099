// Lexicons as text: a word, perhaps a probability, and its phones, on each line. Reads the forms of
// CMUdict, Kaldi, Sphinx and Montreal Forced Aligner; see docs/inputs.md.
#pragma once

#include <string>

#include "meant/base/faults.h"
#include "meant/base/files.h"
#include "meant/base/reporter.h"
#include "meant/language/lexicon.h"

namespace meant {

/// Reads a lexicon over a model's phones. Throws InputError, naming the line, for a phone that is
/// not among them, a word with no phones, or a word spelt as one of OpenFst's reserved symbols.
Lexicon ReadLexicon(const std::string& path, const PhoneSet& phones, Reporter& reporter,
                    Faults* faults = nullptr);

/// The same, but with a sorted phone set of the lexicon's own, for training.
Lexicon ReadLexicon(const std::string& path, Reporter& reporter, Faults* faults = nullptr);

/// The lexicon at `path`, in a language. With no path, English has CMUdict, and any other has no
/// words yet. For those, the phones include all that PronounceSpelling needs.
Lexicon ReadDictionary(const std::string& path, const Locale& locale, Reporter& reporter,
                       Faults* faults = nullptr);

/// Writes what ReadLexicon reads, atomically: with probabilities, if any is not 1.
void WriteLexicon(const std::string& path, const Lexicon& lexicon,
                  Access access = Access::kEveryone);

/// Where CMUdict is installed. Throws an Error that says how to install it, if it is not.
std::string DefaultLexiconPath();

}  // namespace meant
