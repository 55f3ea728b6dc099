// Phone strings and lattices from files. Names are matched as in language/phone_names.h.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/confusion/alignment.h"
#include "meant/search/lattice_io.h"

namespace meant {

/// Such as Kaldi's #0.
bool IsDisambiguationSymbol(std::string_view name);

/// The first word of each line, so a symbol table will do.
PhoneSet ReadPhoneList(const std::string& path);

struct PhonePairs {
  ConfusionPhones phones;
  std::vector<PhonePair> pairs;
};

/// Pairs two Kaldi text files by utterance id, and reports what only one of them has. Without
/// `phones`, both sets are all the phones in either file. Throws InputError if nothing pairs.
PhonePairs ReadPhonePairs(const std::string& intended_path, const std::string& heard_path,
                          const std::optional<ConfusionPhones>& phones, Reporter& reporter);

/// A Kaldi text file, as linear lattices.
std::vector<NamedLattice> ReadHeardStrings(const std::string& path, const PhoneSet& phones);

/// A Kaldi text archive whose labels are named in the symbol table at `symbols_path`.
std::vector<NamedLattice> ReadHeardLattices(const std::string& path,
                                            const std::string& symbols_path,
                                            const PhoneSet& phones);

}  // namespace meant
