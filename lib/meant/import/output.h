// What another recogniser wrote, in one form whatever the file.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "meant/search/lattice_io.h"

namespace meant {

/// What a recogniser's labels are. IPA need not be spaced; other phones must be.
enum class Units { kWords, kPhones, kIpa };

/// The names of a lattice's labels, or of a posterior matrix's columns.
using Symbols = std::map<int, std::string>;

struct RecogniserOutput {
  /// A label is a piece of text as it was written: a phone, a word, or a whole sentence.
  std::vector<std::string> labels{""};
  /// An arc's phone is an index into `labels`. Its acoustic cost is scaled already, and the path
  /// with the least sum of both costs is the recogniser's own answer.
  std::vector<NamedLattice> utterances;
  /// If the user said, or the form of the files tells.
  std::optional<Units> units;
  /// Where the form of a file had to be guessed, for the user.
  std::vector<std::string> doubts{};
};

/// One entry of an N-best list.
struct ImportedHypothesis {
  std::string text;
  /// -ln of its probability, plus any constant.
  std::optional<double> cost;
};

struct HypothesisList {
  std::string id;
  /// "file:line".
  std::string origin;
  /// The recogniser's own answer first.
  std::vector<ImportedHypothesis> hypotheses;
  /// The recording's, if the id is only the name of that.
  std::string file{};
};

}  // namespace meant
