#include "meant/outside/edit_model.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/confusion/log_linear.h"
#include "meant/graph/word_position.h"

namespace meant {
namespace {

using Choice = LogLinearModel::Choice;

// What is expected before a speaker is known. They are poor rates, or nobody would be correcting.
constexpr double kDeletionRate = 0.1;
constexpr double kSubstitutionRate = 0.3;
constexpr double kInsertionRate = 0.08;
constexpr double kFurtherInsertionRate = 0.3;
/// A substitution's log-probability falls this fast with its distance.
constexpr double kDistanceSlope = 1.2;

constexpr int kMostDeletions = 3;

template <typename Function>
void ForEachMarkedPhone(const Likeness& phones, const Function& function) {
  for (Label marked = 0; marked < kNumWordPositions * phones.num_intended(); ++marked) {
    if (PhoneOf(marked, phones.num_intended()) >= kFirstSpeechPhone) function(marked);
  }
}

void FillRow(const Likeness& phones, Phone intended, double slope, double* row) {
  const auto weight = [&](Phone heard) {
    return std::exp(-slope * phones.Distance(intended, heard));
  };
  double matches = 0;
  double others = 0;
  for (Phone heard = kFirstSpeechPhone; heard < phones.num_heard(); ++heard) {
    phones.Matches(intended, heard) ? matches += 1 : others += weight(heard);
  }
  const double kept = 1 - kDeletionRate;
  const double substituted = matches == 0 ? kept : others == 0 ? 0 : kSubstitutionRate;
  row[kNoPhone] = kDeletionRate;
  for (Phone heard = kFirstSpeechPhone; heard < phones.num_heard(); ++heard) {
    row[heard] = phones.Matches(intended, heard) ? (kept - substituted) / matches
                                                 : substituted * weight(heard) / others;
  }
}

EditTable UsualEdits(const Likeness& phones, double slope) {
  EditTable table(phones);
  ForEachMarkedPhone(phones, [&](Label marked) {
    FillRow(phones, PhoneOf(marked, phones.num_intended()), slope, table.heard.Row(marked));
  });
  for (int gap = 0; gap < kNumGaps; ++gap) {
    const double rate = gap == kAfterInsertion ? kFurtherInsertionRate : kInsertionRate;
    double* row = table.inserted.Row(gap);
    row[kNoPhone] = 1 - rate;
    std::fill(row + kFirstSpeechPhone, row + phones.num_heard(),
              rate / (phones.num_heard() - kFirstSpeechPhone));
  }
  return table;
}

/// The variances of the kinds of feature, in the order in which the next two functions list them.
std::vector<double> HearingVariances() { return {1, 0.2, 0.2, 0.12, 0.9, 0.4, 0.25, 0.25, 0.4}; }
std::vector<double> InsertingVariances() { return {1, 1, 1, 0.7}; }

std::vector<LogLinearModel::Feature> Hearing(const Likeness& phones, Label marked, Phone heard) {
  const Phone intended = PhoneOf(marked, phones.num_intended());
  if (phones.Matches(intended, heard)) return std::vector(9, LogLinearModel::kAbsent);
  const WordPosition position = PositionOf(marked, phones.num_intended());
  const PhoneFeatures& from = phones.Intended(intended);
  const bool deleted = heard == kNoPhone;
  const bool classed =
      from.manner != Manner::kOther && (deleted || phones.Heard(heard).manner != Manner::kOther);
  const auto change = !classed  ? FeatureName(intended, heard)
                      : deleted ? FeatureName(from.is_vowel())
                                : ChangeName(from, phones.Heard(heard));
  return {FeatureName(deleted),
          FeatureName(deleted, position, from.is_vowel()),
          FeatureName(intended),
          FeatureName(heard),
          FeatureName(intended, heard),
          change,
          FeatureName(from.manner, heard),
          FeatureName(change, position),
          FeatureName(marked, heard)};
}

std::vector<LogLinearModel::Feature> Inserting(int gap, Phone heard) {
  if (heard == kNoPhone) return std::vector(4, LogLinearModel::kAbsent);
  return {FeatureName(), FeatureName(gap), FeatureName(heard), FeatureName(gap, heard)};
}

/// Moves the rows of `probabilities` towards those of `counts`. A row of zeros stays so.
template <typename Features>
void Adapt(DoubleMatrix& probabilities, const DoubleMatrix& counts, std::vector<double> variances,
           const Features& features) {
  const auto choice = [&](int row) {
    Choice outcomes;
    for (Phone heard = 0; heard < counts.cols(); ++heard) {
      outcomes.push_back({probabilities(row, heard), features(row, heard), counts(row, heard)});
    }
    return outcomes;
  };
  std::vector<Choice> seen;
  for (int row = 0; row < counts.rows(); ++row) {
    const double total = std::accumulate(counts.Row(row), counts.Row(row) + counts.cols(), 0.0);
    if (total > 0) seen.push_back(choice(row));
  }
  LogLinearModel model(std::move(variances));
  model.Train(seen);
  for (int row = 0; row < counts.rows(); ++row) {
    if (probabilities(row, kNoPhone) == 0) continue;
    const std::vector<double> adapted = model.Probabilities(choice(row));
    std::copy(adapted.begin(), adapted.end(), probabilities.Row(row));
  }
}

}  // namespace

EditTable::EditTable(const Likeness& phones)
    : heard(kNumWordPositions * phones.num_intended(), phones.num_heard()),
      inserted(kNumGaps, phones.num_heard()) {}

EditTable& EditTable::operator+=(const EditTable& other) {
  heard += other.heard;
  inserted += other.inserted;
  return *this;
}

void EditTable::Write(BinaryWriter& out) const {
  for (const DoubleMatrix* matrix : {&heard, &inserted}) {
    Matrix single(matrix->rows(), matrix->cols());
    std::copy_n(matrix->data(), matrix->size(), single.data());
    out.Floats(single);
  }
}

EditTable EditTable::Read(BinaryReader& in, const ConfusionPhones& phones) {
  const auto read = [&](int rows) {
    const Matrix single = in.Floats();
    in.Require(single.rows() == rows && single.cols() == phones.heard.size() &&
                   std::all_of(single.data(), single.data() + single.size(),
                               [](float value) { return value >= 0 && value <= 1; }),
               "the confusions are not probabilities of its phones");
    DoubleMatrix matrix(rows, single.cols());
    std::copy_n(single.data(), single.size(), matrix.data());
    return matrix;
  };
  EditTable table;
  table.heard = read(kNumWordPositions * phones.intended.size());
  table.inserted = read(kNumGaps);
  return table;
}

Gap GapAfter(Label marked_phone, const Likeness& phones) {
  const bool vowel = phones.Intended(PhoneOf(marked_phone, phones.num_intended())).is_vowel();
  if (PositionOf(marked_phone, phones.num_intended()) < WordPosition::kLast) {
    return vowel ? kAfterVowel : kAfterConsonant;
  }
  return vowel ? kAfterLastVowel : kAfterLastConsonant;
}

EditTable IdentityEdits(const Likeness& phones) { return UsualEdits(phones, 0); }

EditTable GenericEdits(const Likeness& phones) { return UsualEdits(phones, kDistanceSlope); }

EditTable EstimateEdits(const EditTable& counts, const Likeness& phones) {
  EditTable model = GenericEdits(phones);
  Adapt(model.heard, counts.heard, HearingVariances(),
        [&](Label marked, Phone heard) { return Hearing(phones, marked, heard); });
  Adapt(model.inserted, counts.inserted, InsertingVariances(), Inserting);
  return model;
}

StaticGraph BuildEditTransducer(const EditTable& model, const Likeness& phones) {
  // The first states are the gaps. Then a chain counts deletions, and each of its states may skip
  // to the last, which must read a phone.
  constexpr StateId kChain = kNumGaps;
  constexpr StateId kReading = kChain + kMostDeletions;
  GraphBuilder c;
  for (StateId state = 1; state <= kReading; ++state) c.AddState();
  c.SetFinal(kReading, 0);
  const auto add = [&](StateId from, Phone heard, Label intended, double probability, StateId to) {
    if (probability <= 0) return;
    c.AddArc(from, {heard, intended, static_cast<float>(0 - std::log(probability)), to});
  };
  for (StateId gap = 0; gap < kNumGaps; ++gap) {
    for (Phone heard = kNoPhone; heard < phones.num_heard(); ++heard) {
      add(gap, heard, kEpsilon, model.inserted(gap, heard),
          heard == kNoPhone ? kChain : StateId{kAfterInsertion});
    }
  }
  for (StateId state = kChain; state < kReading; ++state)
    add(state, kNoPhone, kEpsilon, 1, kReading);
  ForEachMarkedPhone(phones, [&](Label marked) {
    for (StateId state = kChain; state < kReading; ++state) {
      add(state, kNoPhone, marked, model.heard(marked, kNoPhone), state + 1);
    }
    for (Phone heard = kFirstSpeechPhone; heard < phones.num_heard(); ++heard) {
      add(kReading, heard, marked, model.heard(marked, heard), GapAfter(marked, phones));
    }
  });
  return c.Build();
}

}  // namespace meant
