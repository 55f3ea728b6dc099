// All that correcting one recogniser for one speaker needs. The format is in docs/formats.md.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "meant/confusion/edit/edit_table.h"
#include "meant/import/alphabet.h"
#include "meant/search/tuning.h"

namespace meant {

/// Which C corrects. With kOwn none does, and the recogniser's words stand.
enum Remedy { kIdentity, kGeneric, kSpeaker, kOwn };
constexpr std::array<std::string_view, 4> kRemedyNames{"identity", "generic", "speaker", "own"};

struct CorrectionProfile {
  static constexpr int kFormatVersion = 1;

  struct Confusions {
    EditTable edits;
    Tuning tuning;
  };

  /// What the speaker may say, and D∘G.
  Lexicon lexicon;
  StaticGraph word_graph;
  Alphabet alphabet;
  Symbols symbols;
  /// By Remedy.
  std::array<Confusions, kOwn> confusions;
  Remedy best = kSpeaker;

  ConfusionPhones phones() const { return {lexicon.phones(), alphabet.phones()}; }

  std::string Bytes() const;
  /// Throws InputError for a damaged or newer file. `file` is for messages.
  static CorrectionProfile FromBytes(std::string_view bytes, const std::string& file);
  static CorrectionProfile Load(const std::string& path);
  /// Atomically, and for its owner's eyes only.
  void Save(const std::string& path) const;
};

}  // namespace meant
