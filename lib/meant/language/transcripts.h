// From text as people type it to the words of a lexicon. The rules are in docs/inputs.md.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/corpus/data_dir.h"
#include "meant/language/lexicon.h"

namespace meant {

/// Whether more of its words are in lower case than in capitals. With no words, only English
/// has capitals: other languages lose letters in them, such as ß.
bool PrefersLowerCase(const Lexicon& lexicon);
/// As the lexicon would spell a new word.
std::string InCaseOf(const Lexicon& lexicon, const std::string& word);

/// The words that were said, given text split at its spaces. Those in the lexicon are spelt as it
/// spells them, whatever their case and punctuation; the others are bare of punctuation and in its
/// usual case. Numbers are read in the lexicon's language.
std::vector<std::string> CleanWords(const std::vector<std::string>& tokens, const Lexicon& lexicon);

/// The same with no lexicon, but a word keeps its capitals and accents.
std::vector<std::string> WordsAsTyped(const std::vector<std::string>& typed,
                                      const Locale& locale = {});

/// The words of a line that its capitals alone show to be names. One by itself counts.
std::set<std::string> NamesAsTyped(const std::vector<std::string>& typed, const Locale& locale);

/// A message for each number that CleanWords may have read otherwise than it was said.
std::vector<std::string> AmbiguousNumbers(const std::vector<std::string>& typed,
                                          const Lexicon& lexicon);

/// The tokens as they were typed, less those that were not said: "[door slams]", or an emoji.
std::vector<std::string> WithoutAnnotations(const std::vector<std::string>& typed);

/// The lexicon's pronunciations, or else one from the spelling, or else none.
std::vector<Pronunciation> WaysToSay(const std::string& word, const Lexicon& lexicon);

/// Adds the words that the lexicon lacks, or has only without their accents, spelt as they were
/// typed: "Anushka", "café". Returns them.
std::vector<std::string> AddAsTyped(const std::vector<std::string>& typed, Lexicon& lexicon);

/// The recording's cleaned words. Missing ones are pronounced from their spelling, added to the
/// lexicon and reported. If one cannot be, or there are no words, the recording is reported as
/// skipped, and the lexicon stays as it was.
std::optional<std::vector<Word>> LookUpTranscript(const Recording& recording, Lexicon& lexicon,
                                                  Reporter& reporter);

}  // namespace meant
