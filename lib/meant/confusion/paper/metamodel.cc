#include "meant/confusion/paper/metamodel.h"

#include <array>
#include <cmath>
#include <limits>
#include <numeric>

#include "meant/base/error.h"
#include "meant/base/log_add.h"
#include "meant/base/parallel.h"
#include "meant/base/span.h"

namespace meant {
namespace {

constexpr int kNo = Metamodels::kNo;
constexpr int kYes = Metamodels::kYes;
constexpr double kLogZero = -std::numeric_limits<double>::infinity();

/// The distributions of a set of models, in the order of Table.
template <typename Models>
auto Tables(Models& m) {
  return std::array{&m.before.enter, &m.before.repeat, &m.before.heard, &m.centre,
                    &m.after.enter,  &m.after.repeat,  &m.after.heard};
}
enum Table { kEnterBefore, kRepeatBefore, kBefore, kCentre, kEnterAfter, kRepeatAfter, kAfter };
constexpr int kNumTables = kAfter + 1;

/// Occupation counts, in the shape of the models.
struct Statistics {
  Statistics& operator+=(const Statistics& other) {
    for (int table = 0; table < kNumTables; ++table) {
      *Tables(counts)[table] += *Tables(other.counts)[table];
    }
    return *this;
  }
  Metamodels counts;
};

Metamodels Logarithms(Metamodels models) {
  for (DoubleMatrix* table : Tables(models)) {
    for (double& value : Span<double>(*table)) value = std::log(value);
  }
  return models;
}

/// The models of an utterance's intended phones, joined and unrolled over its heard phones.
class Trellis {
 public:
  Trellis(const Metamodels& log_models, const PhonePair& pair)
      : log_tables_(Tables(log_models)), speech_(SpeechOnly(pair, log_models.phones)) {
    forward_.assign(End() + 1, kLogZero);
    forward_[0] = 0;
    for (int i = 0; i < Size(speech_.intended); ++i) {
      for (int j = 0; j <= Size(speech_.heard); ++j) {
        for (const Transition& step : Transitions(i, j)) {
          forward_[step.to] = LogAdd(forward_[step.to], forward_[step.from] + LogWeight(i, step));
        }
      }
    }
  }

  double LogLikelihood() const { return forward_.back(); }

  void AddOccupation(Metamodels& counts) const {
    if (LogLikelihood() == kLogZero) return;
    const auto tables = Tables(counts);
    std::vector<double> backward(forward_.size(), kLogZero);
    backward.back() = -LogLikelihood();
    for (int i = Size(speech_.intended) - 1; i >= 0; --i) {
      for (int j = Size(speech_.heard); j >= 0; --j) {
        const auto steps = Transitions(i, j);
        for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
          const double onward = LogWeight(i, *step) + backward[step->to];
          backward[step->from] = LogAdd(backward[step->from], onward);
          (*tables[step->table])(speech_.intended[i], step->column) +=
              std::exp(forward_[step->from] + onward);
        }
      }
    }
  }

 private:
  /// Each transition draws on exactly one probability, so choices have places of their own.
  enum Place { kEntry, kPastBefore, kAtBefore, kAtCentre, kPastCentre, kPastAfter, kAtAfter };
  static constexpr int kNumPlaces = kAtAfter + 1;

  struct Transition {
    std::size_t from;
    std::size_t to;
    Table table;
    int column;
  };

  /// In the model of intended phone `i`, with `j` heard phones behind.
  std::size_t Node(int i, int j, Place place) const {
    return (i * (speech_.heard.size() + 1) + j) * kNumPlaces + place;
  }
  std::size_t End() const { return Node(Size(speech_.intended), Size(speech_.heard), kEntry); }

  /// In topological order. When the heard phones are used up, those that would read one ask for
  /// silence, which no model of speech emits.
  std::array<Transition, 12> Transitions(int i, int j) const {
    const bool more = j < Size(speech_.heard);
    const Phone heard = more ? speech_.heard[j] : kSilence;
    const auto here = [&](Place place) { return Node(i, j, place); };
    const auto next = [&](Place place) { return Node(i, more ? j + 1 : j, place); };
    const std::size_t exit = Node(i + 1, j, kEntry);
    return {{{here(kEntry), here(kAtBefore), kEnterBefore, kYes},
             {here(kEntry), here(kAtCentre), kEnterBefore, kNo},
             {here(kPastBefore), here(kAtBefore), kRepeatBefore, kYes},
             {here(kPastBefore), here(kAtCentre), kRepeatBefore, kNo},
             {here(kAtBefore), next(kPastBefore), kBefore, heard},
             {here(kAtCentre), next(kPastCentre), kCentre, heard},
             {here(kAtCentre), here(kPastCentre), kCentre, kNoPhone},
             {here(kPastCentre), here(kAtAfter), kEnterAfter, kYes},
             {here(kPastCentre), exit, kEnterAfter, kNo},
             {here(kPastAfter), here(kAtAfter), kRepeatAfter, kYes},
             {here(kPastAfter), exit, kRepeatAfter, kNo},
             {here(kAtAfter), next(kPastAfter), kAfter, heard}}};
  }
  double LogWeight(int i, const Transition& step) const {
    return (*log_tables_[step.table])(speech_.intended[i], step.column);
  }

  std::array<const DoubleMatrix*, kNumTables> log_tables_;
  PhonePair speech_;
  std::vector<double> forward_;
};

/// Centres from the speaker's smoothed matrix, and the same insertions for every phone.
Metamodels Prior(const ConfusionCounts& counts, const DoubleMatrix& si,
                 const SmoothingOptions& options) {
  const DoubleMatrix matrix = Smooth(counts, si, options).matrix;
  const double inserted = 1 - matrix(kNoPhone, kNoPhone);
  // Laplace's rule. Two insertion states meet at each place, and each takes half.
  const double places = counts.RowTotal(kNoPhone);
  const double rate = (places - counts.pairs(kNoPhone, kNoPhone) + 1) / (places + 2);

  Metamodels prior(counts.phones);
  prior.centre = matrix;
  for (Metamodels::InsertionState* state : {&prior.before, &prior.after}) {
    for (Phone intended = kFirstSpeechPhone; intended < matrix.rows(); ++intended) {
      state->enter(intended, kYes) = rate / 2;
      state->enter(intended, kNo) = 1 - rate / 2;
      state->repeat(intended, kYes) = rate;
      state->repeat(intended, kNo) = 1 - rate;
      for (Phone heard = kFirstSpeechPhone; heard < matrix.cols(); ++heard) {
        state->heard(intended, heard) = inserted > 0 ? matrix(kNoPhone, heard) / inserted
                                                     : 1.0 / (matrix.cols() - kFirstSpeechPhone);
      }
    }
  }
  return prior;
}

/// `weight` is the share of a run of insertions that this state is given.
void AddRun(const std::vector<Phone>& run, double weight, Phone intended,
            Metamodels::InsertionState& counts) {
  if (run.empty()) weight = 0;
  counts.enter(intended, kNo) += 1 - weight;
  counts.enter(intended, kYes) += weight;
  counts.repeat(intended, kNo) += weight;
  counts.repeat(intended, kYes) += weight * (Size(run) - 1);
  for (const Phone heard : run) counts.heard(intended, heard) += weight;
}

/// An alignment does not say which neighbour an insertion belongs to. Each gets half, and
/// re-estimation decides.
void AddSeed(const PhoneAlignment& alignment, Metamodels& counts) {
  std::vector<Phone> run;
  Phone previous = kNoPhone;
  for (const auto& [intended, heard] : alignment) {
    if (intended == kNoPhone) {
      run.push_back(heard);
      continue;
    }
    if (previous != kNoPhone) AddRun(run, 0.5, previous, counts.after);
    AddRun(run, previous != kNoPhone ? 0.5 : 1, intended, counts.before);
    ++counts.centre(intended, heard);
    previous = intended;
    run.clear();
  }
  if (previous != kNoPhone) AddRun(run, 1, previous, counts.after);
}

/// The most probable models, given counts and a Dirichlet prior. A row with neither is the prior's.
Metamodels Maximise(Metamodels counts, const Metamodels& prior, double prior_weight) {
  for (int index = 0; index < kNumTables; ++index) {
    DoubleMatrix& table = *Tables(counts)[index];
    for (Phone intended = kFirstSpeechPhone; intended < table.rows(); ++intended) {
      double* row = table.Row(intended);
      const double* mean = Tables(prior)[index]->Row(intended);
      const double total = std::accumulate(row, row + table.cols(), prior_weight);
      for (int column = 0; column < table.cols(); ++column) {
        row[column] =
            total > 0 ? (row[column] + prior_weight * mean[column]) / total : mean[column];
      }
    }
  }
  return counts;
}

}  // namespace

Metamodels::Metamodels(const ConfusionPhones& sets)
    : phones(sets),
      before{{sets.intended.size(), 2}, {sets.intended.size(), 2}, sets.ZeroMatrix()},
      centre(sets.ZeroMatrix()),
      after(before) {}

Metamodels TrainMetamodels(const std::vector<PhonePair>& pairs, const ConfusionPhones& phones,
                           const DoubleMatrix& si, const MetamodelOptions& options) {
  if (!(options.prior_weight >= 0) || options.iterations < 0) {
    throw InputError("the prior's weight and the number of iterations must not be negative");
  }
  ConfusionCounts counts(phones);
  Metamodels seed(phones);
  for (const PhoneAlignment& alignment : AlignPairs(pairs, phones, si, options.counting)) {
    counts.Add(alignment, /*with_events=*/false);
    AddSeed(alignment, seed);
  }
  const Metamodels prior = Prior(counts, si, options.smoothing);
  Metamodels models = Maximise(seed, prior, options.prior_weight);

  for (int iteration = 0; iteration < options.iterations; ++iteration) {
    const Metamodels log_models = Logarithms(models);
    const Statistics statistics =
        ParallelSum(Size(pairs), Statistics{Metamodels(phones)}, [&](int index, Statistics& sum) {
          Trellis(log_models, pairs[index]).AddOccupation(sum.counts);
        });
    models = Maximise(statistics.counts, prior, options.prior_weight);
  }
  return models;
}

double LogLikelihood(const Metamodels& models, const PhonePair& pair) {
  const Metamodels log_models = Logarithms(models);
  return Trellis(log_models, pair).LogLikelihood();
}

}  // namespace meant
