// An EditModel worked out for every place in a word, as a stochastic edit transducer: what corrects
// the words or phones that a recogniser wrote.
#pragma once

#include <vector>

#include "meant/base/binary.h"
#include "meant/confusion/edit/likeness.h"
#include "meant/graph/graph.h"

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

/// The M step. With no counts, the result is the generic table.
EditTable EstimateEdits(const EditTable& counts, const Likeness& phones);

/// C, from heard phones of speech to marked intended ones. At most three in a row are deleted.
StaticGraph BuildEditTransducer(const EditTable& model, const Likeness& phones);

}  // namespace meant
