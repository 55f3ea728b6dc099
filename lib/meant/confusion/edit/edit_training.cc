#include "meant/confusion/edit/edit_training.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/parallel.h"
#include "meant/graph/word_position.h"

namespace meant {

/// Forward-backward over pairs of a lattice node and a point in the transcript, which is either an
/// open gap or a state that is ready for its next phone. Each node's forward values are scaled to a
/// largest of one, and its backward values inversely, so that their product is a posterior.
class EditTrellis {
 public:
  EditTrellis(const EditExample& example, const EditTable& model)
      : example_(example),
        arcs_(example.heard_.arcs),
        model_(model),
        last_(example.heard_.num_nodes() - 1),
        log_scales_(last_ + 1, -HUGE_VAL),
        open_(last_ + 1, Size(example.places_)),
        ready_(last_ + 1, Size(example.after_insertion_)) {}

  /// Returns the log-likelihood.
  double Forward() {
    std::vector<std::vector<const LatticeArc*>> arrivals(last_ + 1);
    for (const LatticeArc& arc : arcs_) arrivals[arc.to].push_back(&arc);
    log_scales_[0] = 0;
    open_(0, 0) = 1;
    for (int node = 0; node <= last_; ++node) {
      for (const LatticeArc* arc : arrivals[node]) {
        log_scales_[node] =
            std::max(log_scales_[node], log_scales_[arc->from] - arc->acoustic_cost);
      }
      for (const LatticeArc* arc : arrivals[node]) Follow(*arc);
      Rescale(node);
      CloseAndDelete(node);
    }
    return log_scales_[last_] + std::log(ready_(last_, example_.final_state_));
  }

  void Backward(EditTable& counts) {
    DoubleMatrix open(open_.rows(), open_.cols());
    std::vector<double> ready(ready_.cols());
    auto arc = arcs_.rbegin();
    for (int node = last_; node >= 0; --node) {
      std::fill(ready.begin(), ready.end(), 0);
      if (node == last_) ready[example_.final_state_] = 1 / ready_(last_, example_.final_state_);
      for (; arc != arcs_.rend() && arc->from == node; ++arc) FollowBack(*arc, open, ready, counts);
      for (auto step = example_.steps_.rbegin(); step != example_.steps_.rend(); ++step) {
        const double onward = model_.heard(step->marked_phone, kNoPhone) * ready[step->to];
        ready[step->from] += onward;
        counts.heard(step->marked_phone, kNoPhone) += ready_(node, step->from) * onward;
      }
      for (int place = 0; place < open.cols(); ++place) {
        const auto [state, gap] = example_.places_[place];
        const double onward = model_.inserted(gap, kNoPhone) * ready[state];
        open(node, place) += onward;
        counts.inserted(gap, kNoPhone) += open_(node, place) * onward;
      }
    }
  }

 private:
  double Weight(const LatticeArc& arc) const {
    return std::exp(log_scales_[arc.from] - arc.acoustic_cost - log_scales_[arc.to]);
  }

  void Follow(const LatticeArc& arc) {
    const double weight = Weight(arc);
    const double* from = open_.Row(arc.from);
    double* to = open_.Row(arc.to);
    if (arc.phone == kNoPhone) {
      for (int place = 0; place < open_.cols(); ++place) to[place] += weight * from[place];
      return;
    }
    for (int place = 0; place < open_.cols(); ++place) {
      const auto [state, gap] = example_.places_[place];
      to[example_.after_insertion_[state]] +=
          weight * from[place] * model_.inserted(gap, arc.phone);
    }
    for (const EditExample::Step& step : example_.steps_) {
      to[step.place_after] +=
          weight * ready_(arc.from, step.from) * model_.heard(step.marked_phone, arc.phone);
    }
  }

  void FollowBack(const LatticeArc& arc, DoubleMatrix& open, std::vector<double>& ready,
                  EditTable& counts) const {
    const double weight = Weight(arc);
    double* from = open.Row(arc.from);
    const double* to = open.Row(arc.to);
    if (arc.phone == kNoPhone) {
      for (int place = 0; place < open.cols(); ++place) from[place] += weight * to[place];
      return;
    }
    for (int place = 0; place < open.cols(); ++place) {
      const auto [state, gap] = example_.places_[place];
      const double onward =
          weight * model_.inserted(gap, arc.phone) * to[example_.after_insertion_[state]];
      from[place] += onward;
      counts.inserted(gap, arc.phone) += open_(arc.from, place) * onward;
    }
    for (const EditExample::Step& step : example_.steps_) {
      const double onward =
          weight * model_.heard(step.marked_phone, arc.phone) * to[step.place_after];
      ready[step.from] += onward;
      counts.heard(step.marked_phone, arc.phone) += ready_(arc.from, step.from) * onward;
    }
  }

  void Rescale(int node) {
    const Span<double> values(open_.Row(node), open_.cols());
    const double largest = *std::max_element(values.begin(), values.end());
    for (double& value : values) value /= largest;
    log_scales_[node] += std::log(largest);
  }

  void CloseAndDelete(int node) {
    double* ready = ready_.Row(node);
    for (int place = 0; place < open_.cols(); ++place) {
      const auto [state, gap] = example_.places_[place];
      ready[state] += open_(node, place) * model_.inserted(gap, kNoPhone);
    }
    for (const EditExample::Step& step : example_.steps_) {
      ready[step.to] += ready[step.from] * model_.heard(step.marked_phone, kNoPhone);
    }
  }

  const EditExample& example_;
  const std::vector<LatticeArc>& arcs_;
  const EditTable& model_;
  int last_;
  std::vector<double> log_scales_;
  DoubleMatrix open_;
  DoubleMatrix ready_;
};

EditExample::EditExample(const Lexicon& lexicon, const std::vector<Word>& said,
                         const Lattice& heard, const Likeness& phones)
    : heard_(heard) {
  AddState();
  for (const Word word : said) {
    const int start = final_state_;
    for (const Pronunciation& way : lexicon.Pronunciations(word)) {
      const auto is_speech = [](Phone phone) { return phone >= kFirstSpeechPhone; };
      auto left = std::count_if(way.phones.begin(), way.phones.end(), is_speech);
      if (left > 0 && final_state_ == start) final_state_ = AddState();
      int from = start;
      for (int i = 0; i < Size(way.phones); ++i) {
        if (!is_speech(way.phones[i])) continue;
        const int to = --left > 0 ? AddState() : final_state_;
        const Label marked =
            MarkPosition(way.phones[i], PositionInWord(i, Size(way.phones)), phones.num_intended());
        steps_.push_back({from, to, marked, Size(places_)});
        places_.push_back({to, GapAfter(marked, phones)});
        from = to;
      }
    }
  }
}

int EditExample::AddState() {
  const int state = Size(after_insertion_);
  after_insertion_.push_back(Size(places_));
  places_.push_back({state, kAfterInsertion});
  return state;
}

bool EditExample::too_long() const {
  constexpr std::size_t kMostCells = 20'000'000;
  return heard_.arcs.size() * places_.size() > kMostCells;
}

std::optional<double> EditExample::LogLikelihood(const EditTable& model) const {
  if (heard_.num_nodes() == 0 || too_long()) return std::nullopt;
  const double log_likelihood = EditTrellis(*this, model).Forward();
  return std::isfinite(log_likelihood) ? std::optional(log_likelihood) : std::nullopt;
}

void EditExample::AddExpectedCounts(const EditTable& model, EditTable& counts) const {
  if (heard_.num_nodes() == 0 || too_long()) return;
  EditTrellis trellis(*this, model);
  if (!std::isfinite(trellis.Forward())) return;
  EditTable own;
  own.heard = DoubleMatrix(counts.heard.rows(), counts.heard.cols());
  own.inserted = DoubleMatrix(counts.inserted.rows(), counts.inserted.cols());
  trellis.Backward(own);
  // Any overflow reaches the start, whose gap is taken exactly once.
  const double* start = own.inserted.Row(kAtStart);
  if (std::abs(std::accumulate(start, start + own.inserted.cols(), 0.0) - 1) < 1e-3) counts += own;
}

LearntEdits LearnEdits(const std::vector<const EditExample*>& examples, const Likeness& phones) {
  // Between sets whose names say nothing, the correspondence itself has to emerge.
  const int iterations = phones.related() ? 4 : 25;
  LearntEdits learnt{GenericEdits(phones), EditTable(phones)};
  for (int iteration = 0; iteration < iterations && !examples.empty(); ++iteration) {
    learnt.counts = ParallelSum(Size(examples), EditTable(phones), [&](int index, EditTable& sum) {
      examples[index]->AddExpectedCounts(learnt.model, sum);
    });
    learnt.model = EstimateEdits(learnt.counts, phones);
  }
  return learnt;
}

}  // namespace meant
