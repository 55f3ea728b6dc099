// Lines up the phones that a speaker intended with those that were heard.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/language/phone_set.h"

namespace meant {

/// The rows and the columns of a confusion matrix.
///
/// Such a matrix holds P(heard | intended), with ε at index 0: column 0 is for deletions and row 0
/// for insertions. Silence is heard as silence, and nothing else is.
struct ConfusionPhones {
  /// What readers accept on either side, since matrices are dense.
  static constexpr int kMostPhones = 1000;

  ConfusionPhones() = default;
  explicit ConfusionPhones(const PhoneSet& both) : intended(both), heard(both) {}
  ConfusionPhones(PhoneSet rows, PhoneSet columns)
      : intended(std::move(rows)), heard(std::move(columns)) {}

  /// The heard phone of the same name, if there is one.
  std::optional<Phone> Diagonal(Phone row) const { return heard.Find(intended.Name(row)); }
  DoubleMatrix ZeroMatrix() const { return {intended.size(), heard.size()}; }
  /// Throws InputError unless the matrix has these rows and columns.
  void RequireShape(const DoubleMatrix& matrix) const;
  bool operator==(const ConfusionPhones& other) const {
    return intended == other.intended && heard == other.heard;
  }

  PhoneSet intended;
  PhoneSet heard;
};

/// One utterance. Silence may be left in: everything that takes a pair ignores it.
struct PhonePair {
  std::vector<Phone> intended;
  std::vector<Phone> heard;
};

/// One cell of a confusion matrix. Either phone may be ε.
struct Confusion {
  Phone intended;
  Phone heard;

  bool is_gap() const { return intended == kNoPhone || heard == kNoPhone; }
};

using PhoneAlignment = std::vector<Confusion>;

/// Drops silence and ε. Throws InputError for a phone that is not in its set.
PhonePair SpeechOnly(const PhonePair& pair, const ConfusionPhones& phones);

class PhoneAligner {
 public:
  /// Costs 0 for phones of the same name, 10 for any other pair, and 7 for a gap.
  static PhoneAligner Plain(const ConfusionPhones& phones);
  /// Scores 5·P_SI(heard | intended) − 2 for a pair, and −1.4 for a gap.
  static PhoneAligner BySimilarity(const ConfusionPhones& phones, const DoubleMatrix& si);

  PhoneAlignment Align(const PhonePair& pair) const;

 private:
  PhoneAligner(const ConfusionPhones& phones, double gap_cost)
      : phones_(phones), pair_costs_(phones.ZeroMatrix()), gap_cost_(gap_cost) {}

  ConfusionPhones phones_;
  DoubleMatrix pair_costs_;
  double gap_cost_;
};

}  // namespace meant
