#pragma once

#include <map>
#include <vector>

#include "meant/base/binary.h"
#include "meant/confusion/alignment.h"

namespace meant {

/// A run of insertions or deletions, with the aligned pair beside it. The anchor is the pair that
/// the run follows; only a run that opens an utterance comes before its anchor.
struct MultiPhoneEvent {
  enum class Kind { kDeletedAfter, kInsertedAfter, kDeletedBefore, kInsertedBefore };
  static constexpr int kNumKinds = 4;
  /// A longer run is a slip of the recogniser or the reader, and no habit.
  static constexpr int kLongestRun = 3;

  Confusion anchor;
  Kind kind;
  /// Intended phones if deleted, heard phones if inserted.
  std::vector<Phone> run;

  bool is_deletion() const { return kind == Kind::kDeletedAfter || kind == Kind::kDeletedBefore; }
  /// Everything that was intended and heard, the anchor included.
  PhonePair Phones() const;
  bool operator<(const MultiPhoneEvent& other) const;
};

struct ConfusionCounts {
  ConfusionCounts() : ConfusionCounts(ConfusionPhones()) {}
  explicit ConfusionCounts(const ConfusionPhones& sets) : phones(sets), pairs(sets.ZeroMatrix()) {}

  /// Counts the pairs, and the multi-phone events too if `with_events`.
  void Add(const PhoneAlignment& alignment, bool with_events = true);
  /// How often the phone was intended.
  double RowTotal(Phone intended) const;

  void Write(BinaryWriter& out) const;
  static ConfusionCounts Read(BinaryReader& in);

  ConfusionPhones phones;
  /// Rows are intended and columns heard. ε:ε counts the places, before, between and after the
  /// intended phones, where nothing was inserted.
  DoubleMatrix pairs;
  /// Their phones are counted in `pairs` as well.
  std::map<MultiPhoneEvent, double> events;
};

struct CountingOptions {
  /// Off, or with an empty SI matrix, the alignment is the plain one.
  bool similarity_alignment = true;
  bool multi_phone_events = true;
};

std::vector<PhoneAlignment> AlignPairs(const std::vector<PhonePair>& pairs,
                                       const ConfusionPhones& phones, const DoubleMatrix& si,
                                       const CountingOptions& options = {});

ConfusionCounts CountConfusions(const std::vector<PhonePair>& pairs, const ConfusionPhones& phones,
                                const DoubleMatrix& si, const CountingOptions& options = {});

}  // namespace meant
