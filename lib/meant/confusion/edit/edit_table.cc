#include "meant/confusion/edit/edit_table.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/confusion/edit/edit_model.h"
#include "meant/graph/word_position.h"

namespace meant {
namespace {

/// A substitution's log-probability falls this fast with its distance.
constexpr double kDistanceSlope = 1.2;
constexpr int kLongestDeletedRun = 3;

template <typename Function>
void ForEachMarkedPhone(const Likeness& phones, const Function& function) {
  for (Label marked = 0; marked < kNumWordPositions * phones.num_intended(); ++marked) {
    if (PhoneOf(marked, phones.num_intended()) >= kFirstSpeechPhone) function(marked);
  }
}

using Neighbour = Site::Neighbour;

/// By Gap.
constexpr Site kGapSites[kNumGaps]{{kNoPhone, Neighbour::kNone, Neighbour::kSome},
                                   {kNoPhone, Neighbour::kSome, Neighbour::kSome},
                                   {kNoPhone, Neighbour::kVowel, Neighbour::kSome},
                                   {kNoPhone, Neighbour::kConsonant, Neighbour::kSome},
                                   {kNoPhone, Neighbour::kVowel, Neighbour::kNone},
                                   {kNoPhone, Neighbour::kConsonant, Neighbour::kNone}};

Site SiteOf(Label marked, const Likeness& phones) {
  const WordPosition position = PositionOf(marked, phones.num_intended());
  const auto beyond = [&](WordPosition edge) {
    return position == edge || position == WordPosition::kAlone ? Neighbour::kNone
                                                                : Neighbour::kSome;
  };
  return {PhoneOf(marked, phones.num_intended()), beyond(WordPosition::kFirst),
          beyond(WordPosition::kLast)};
}

EditTable Tabulate(const EditModel& model, const Likeness& phones) {
  EditTable table(phones);
  const auto put = [](const std::vector<double>& row, double* to) {
    std::copy(row.begin(), row.end(), to);
  };
  ForEachMarkedPhone(phones, [&](Label marked) {
    put(model.Heard(SiteOf(marked, phones)), table.heard.Row(marked));
  });
  for (int gap = 0; gap < kNumGaps; ++gap)
    put(model.Inserted(kGapSites[gap]), table.inserted.Row(gap));
  return table;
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

EditTable IdentityEdits(const Likeness& phones) { return Tabulate({phones, 0}, phones); }

EditTable GenericEdits(const Likeness& phones) {
  return Tabulate({phones, kDistanceSlope}, phones);
}

EditTable EstimateEdits(const EditTable& counts, const Likeness& phones) {
  SiteCounts seen;
  const auto add = [&](SiteCounts::Table& table, const Site& site, const double* row) {
    const double* end = row + phones.num_heard();
    if (std::accumulate(row, end, 0.0) > 0) table[site].assign(row, end);
  };
  ForEachMarkedPhone(phones, [&](Label marked) {
    add(seen.heard, SiteOf(marked, phones), counts.heard.Row(marked));
  });
  for (int gap = 0; gap < kNumGaps; ++gap)
    add(seen.inserted, kGapSites[gap], counts.inserted.Row(gap));
  EditModel model(phones, kDistanceSlope);
  model.Train(seen);
  return Tabulate(model, phones);
}

StaticGraph BuildEditTransducer(const EditTable& model, const Likeness& phones) {
  // The first states are the gaps. Then a chain counts deletions, and each of its states may skip
  // to the last, which must read a phone.
  constexpr StateId kChain = kNumGaps;
  constexpr StateId kReading = kChain + kLongestDeletedRun;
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
