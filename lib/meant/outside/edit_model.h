// How a recogniser hears one speaker: a stochastic edit transducer from intended phones.
#pragma once

#include <vector>

#include "meant/base/binary.h"
#include "meant/graph/graph.h"
#include "meant/outside/likeness.h"

namespace meant {

/// Where phones may be inserted. A deleted phone has no gap after it.
enum Gap {
  kAtStart,
  kAfterInsertion,
  kAfterVowel,
  kAfterConsonant,
  kAfterLastVowel,
  kAfterLastConsonant,
  kNumGaps
};

/// Probabilities, or expected counts. Columns are heard phones; that of silence is all zero.
struct EditTable {
  EditTable() = default;
  /// All zero.
  explicit EditTable(const Likeness& phones);

  EditTable& operator+=(const EditTable& other);
  void Write(BinaryWriter& out) const;
  /// Reads probabilities.
  static EditTable Read(BinaryReader& in, const ConfusionPhones& phones);

  /// A row for each intended phone marked with its word position. ε deletes it.
  DoubleMatrix heard;
  /// A row for each Gap. ε closes it.
  DoubleMatrix inserted;
};

Gap GapAfter(Label marked_phone, const Likeness& phones);

/// Each phone is likeliest heard as itself, and all errors of a kind are as likely as each other.
/// So it corrects to the nearest words by edit distance, where a strict identity would find none.
EditTable IdentityEdits(const Likeness& phones);

/// The same, but a phone is likelier heard as one that is made like it.
EditTable GenericEdits(const Likeness& phones);

/// The M step: a log-linear model over GenericEdits. Its features run from the overall rate of
/// errors, through articulatory changes, to one confusion at one place in the word. Each moves only
/// as far as its counts justify, so with no counts the result is the generic one.
EditTable EstimateEdits(const EditTable& counts, const Likeness& phones);

/// C, from heard phones of speech to marked intended ones. At most three in a row are deleted.
StaticGraph BuildEditTransducer(const EditTable& model, const Likeness& phones);

}  // namespace meant
