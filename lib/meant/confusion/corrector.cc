#include "meant/confusion/corrector.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>

#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/confusion/search_trace.h"

namespace meant {
namespace {

using Step = SearchTrace::Step;
constexpr float kNoCutoff = std::numeric_limits<float>::max();

/// The lattice's arcs that lie on a path to its end, with their acoustic costs pushed to the start.
/// What an arc then costs is what taking it loses against the best way on, so the scores of
/// hypotheses that have covered different audio can be compared.
struct PushedLattice {
  struct Link {
    int from;
    int to;
    Phone phone;
    float acoustic_cost;
    /// Scaled, and never negative.
    float loss;
  };

  PushedLattice(const Lattice& lattice, float acoustic_scale, int num_phones)
      : num_nodes(lattice.num_nodes()) {
    std::vector<double> backward(lattice.num_nodes(), kInfiniteCost);
    backward.back() = 0;
    for (auto arc = lattice.arcs.rbegin(); arc != lattice.arcs.rend(); ++arc) {
      if (arc->phone >= num_phones) continue;
      backward[arc->from] = std::min(backward[arc->from], arc->acoustic_cost + backward[arc->to]);
    }
    std::vector<Link> links;
    std::vector<int> sources, targets;
    for (const LatticeArc& arc : lattice.arcs) {
      const double loss = arc.acoustic_cost + backward[arc.to] - backward[arc.from];
      if (arc.phone >= num_phones || !std::isfinite(loss)) continue;
      links.push_back({arc.from, arc.to, arc.phone, arc.acoustic_cost,
                       static_cast<float>(acoustic_scale * loss)});
      sources.push_back(arc.from);
      targets.push_back(arc.to);
    }
    out = {links, sources, num_nodes};
    in = {links, targets, num_nodes};
  }

  int num_nodes;
  Buckets<Link> out;
  Buckets<Link> in;
};

/// One pass over the lattice, node by node. A node gathers hypotheses along its incoming arcs,
/// extends them by the moves that read nothing, and keeps the best.
///
/// Confusion and grammar costs grow with time, so an earlier node is no fair rival. The beam hangs
/// instead from the best hypothesis known at this node or a later one. To know those before their
/// turn, each finished node tries its few best hypotheses on its outgoing arcs.
class Search {
 public:
  Search(const TransducerIndex& c, const StaticGraph& dg, const PushedLattice& heard,
         const CorrectionOptions& options, bool keep_alternatives)
      : c_(c),
        dg_(dg),
        heard_(heard),
        options_(options),
        trace_(keep_alternatives),
        best_ahead_(heard.num_nodes, kInfiniteCost) {}

  std::vector<Correction> Run(int count) {
    for (int node = 0; node < heard_.num_nodes; ++node) {
      ThrowIfCancelled();
      first_id_ = trace_.size();
      pending_.clear();
      cutoff_ = std::min(best_ahead_[node] + options_.beam, kNoCutoff);
      if (node == 0) Reach(0, 0, {SearchTrace::kNone, kNoWord, 0, 0, 0, 0}, 0);
      for (const Link& link : heard_.in[node]) Follow(link);
      EnforceMaxActive();
      ExtendWithoutReading();
      if (node + 1 == heard_.num_nodes) break;
      KeepSurvivors();
      LookAhead(node);
    }
    return Finish(count);
  }

 private:
  using Link = PushedLattice::Link;
  static constexpr int kScouts = 3;
  /// The depth of a hypothesis that has already been extended, at the node that it came from.
  static constexpr int kCopied = -1;

  struct Token {
    float score;
    StateId c_state;
    StateId dg_state;
    /// Its number in the trace.
    int id;
  };
  /// A hypothesis at the current node.
  struct Pending {
    Token token;
    /// Moves since a phone was read.
    int depth;
    bool queued;
    bool extended;
  };

  Span<const Token> Survivors(int node) const {
    return {survivors_.data() + first_survivor_[node],
            first_survivor_[node + 1] - first_survivor_[node]};
  }
  float Penalty(const Arc& arc) const { return arc.output == kNoWord ? 0 : options_.word_penalty; }

  /// Calls `reach(c_state, dg_state, step)` for each way in which C reads the link's phone, which
  /// may be ε, while D∘G reads what C writes. Skips those above `cutoff`, which `reach` may lower.
  template <typename Function>
  void ForEachMatch(const Token& from, const Link& link, const float& cutoff,
                    const Function& reach) const {
    const TransducerIndex::Row& row = c_.RowOf(from.c_state, link.phone);
    const TransducerIndex::Cell* cells = c_.Cells(row);
    const float scale = options_.confusion_scale;
    const float start = from.score + link.loss;
    const auto take = [&](const Arc& arc, float score) {
      for (const auto& [cost, next] : c_.Targets(cells[arc.input])) {
        const float total = score + scale * cost;
        if (!(total <= cutoff)) continue;
        reach(next, arc.next, Step{from.id, arc.output, total, link.acoustic_cost, cost, arc.cost});
      }
    };
    take({kEpsilon, kNoWord, 0, from.dg_state}, start);  // Insertions, for which D∘G stays put.

    const float bonus = std::min(options_.word_penalty, 0.0F);
    if (!(start + bonus + scale * row.least_writing_cost <= cutoff)) return;
    for (const Arc& arc : dg_.Arcs(from.dg_state)) {
      const float score = start + arc.cost + Penalty(arc);
      if (score + scale * cells[arc.input].least_cost <= cutoff && arc.input != kEpsilon) {
        take(arc, score);
      }
    }
  }

  void Follow(const Link& link) {
    const auto reach = [&](StateId c, StateId dg, const Step& step) { Reach(c, dg, step, 0); };
    const Span<const Token> sources = Survivors(link.from);
    if (sources.empty() || sources[0].score + link.loss > cutoff_) return;
    for (const Token& from : sources) {
      const float score = from.score + link.loss;
      if (score > cutoff_) continue;
      if (link.phone == kNoPhone) {
        Reach(from.c_state, from.dg_state, {from.id, kNoWord, score, link.acoustic_cost, 0, 0},
              kCopied);
      } else {
        ForEachMatch(from, link, cutoff_, reach);
      }
    }
  }

  /// Deletions in C, and ε arcs in D∘G. Costs may be negative, so an improvement is passed on.
  void ExtendWithoutReading() {
    // NOLINTNEXTLINE(modernize-loop-convert): the queue grows meanwhile.
    for (std::size_t head = 0; head < queue_.size(); ++head) {
      Pending& pending = pending_[queue_[head]];
      pending.queued = false;
      pending.extended = true;
      const Token from = pending.token;
      const int depth = pending.depth + 1;
      if (from.score > cutoff_) continue;
      if (depth > Size(pending_)) {
        throw InputError("the transducers have a cycle of negative cost that reads no heard phone");
      }
      const auto reach = [&](StateId c, StateId dg, const Step& step) {
        Reach(c, dg, step, depth);
      };
      for (const Arc& arc : dg_.Arcs(from.dg_state)) {
        if (arc.input != kEpsilon) continue;
        const float score = from.score + arc.cost + Penalty(arc);
        if (score > cutoff_) continue;
        reach(from.c_state, arc.next, {from.id, arc.output, score, 0, 0, arc.cost});
      }
      ForEachMatch(from, {0, 0, kNoPhone, 0, 0}, cutoff_, reach);
    }
    queue_.clear();
  }

  /// Open addressing. Ids only grow, so those of earlier nodes count as empty slots.
  int& Slot(StateId c_state, StateId dg_state) {
    const std::uint32_t hash = static_cast<std::uint32_t>(dg_state) * 0x9E3779B1U +
                               static_cast<std::uint32_t>(c_state) * 0x85EBCA6BU;
    const std::size_t mask = slots_.size() - 1;
    for (std::size_t index = hash >> (32 - slot_bits_);; index = (index + 1) & mask) {
      int& id = slots_[index];
      if (id < first_id_) return id;
      const Token& held = pending_[id - first_id_].token;
      if (held.dg_state == dg_state && held.c_state == c_state) return id;
    }
  }

  void GrowSlots() {
    slots_.assign(std::size_t{1} << ++slot_bits_, SearchTrace::kNone);
    for (const Pending& pending : pending_) {
      const Token& held = pending.token;
      Slot(held.c_state, held.dg_state) = held.id;
    }
  }

  void Reach(StateId c_state, StateId dg_state, const Step& step, int depth) {
    if (pending_.size() * 4 > slots_.size()) GrowSlots();
    int& id = Slot(c_state, dg_state);
    bool improved = true;
    if (id < first_id_) {
      id = trace_.size();
      trace_.AddHypothesis(step);
      pending_.push_back({{step.score, c_state, dg_state, id}, 0, false, false});
    } else {
      improved = trace_.AddStep(id, step);
      if (!improved && !trace_.keeps_all()) return;
    }
    Pending& pending = pending_[id - first_id_];
    if (improved) {
      pending.token.score = step.score;
      pending.depth = std::max(depth, 0);
      cutoff_ = std::min(cutoff_, step.score + options_.beam);
    }
    if (depth != kCopied && !pending.queued && (improved || !pending.extended)) {
      pending.queued = true;
      queue_.push_back(id - first_id_);
    }
  }

  void EnforceMaxActive() {
    if (Size(pending_) <= options_.max_active) return;
    scores_.clear();
    for (const Pending& pending : pending_) scores_.push_back(pending.token.score);
    const auto last = scores_.begin() + (options_.max_active - 1);
    std::nth_element(scores_.begin(), last, scores_.end());
    cutoff_ = std::min(cutoff_, *last);
  }

  /// The scouts come first, best first.
  void KeepSurvivors() {
    EnforceMaxActive();
    for (const Pending& pending : pending_) {
      if (pending.token.score <= cutoff_) survivors_.push_back(pending.token);
    }
    Token* begin = survivors_.data() + first_survivor_.back();
    Token* end = survivors_.data() + survivors_.size();
    std::partial_sort(begin, begin + std::min<std::ptrdiff_t>(kScouts, end - begin), end,
                      [](const Token& a, const Token& b) { return a.score < b.score; });
    first_survivor_.push_back(survivors_.size());
  }

  void LookAhead(int node) {
    const Span<const Token> survivors = Survivors(node);
    for (const Link& link : heard_.out[node]) {
      float best = std::min(best_ahead_[link.to], kNoCutoff);
      for (int scout = 0; scout < std::min(kScouts, Size(survivors)); ++scout) {
        if (link.phone == kNoPhone) {
          best = std::min(best, survivors[scout].score + link.loss);
        } else {
          ForEachMatch(survivors[scout], link, best,
                       [&](StateId, StateId, const Step& step) { best = step.score; });
        }
      }
      for (int ahead = link.to; ahead > node && best < best_ahead_[ahead]; --ahead) {
        best_ahead_[ahead] = best;
      }
    }
  }

  std::vector<Correction> Finish(int count) {
    const int end = trace_.size();
    for (const Pending& pending : pending_) {
      const Token& last = pending.token;
      const float confusion = c_.FinalCost(last.c_state);
      const float grammar = dg_.FinalCost(last.dg_state);
      if (confusion == kInfiniteCost || grammar == kInfiniteCost) continue;
      const float score = last.score + options_.confusion_scale * confusion + grammar;
      const Step step{last.id, kNoWord, score, 0, confusion, grammar};
      if (trace_.size() == end) {
        trace_.AddHypothesis(step);
      } else {
        trace_.AddStep(end, step);
      }
    }
    if (trace_.size() == end) return {};
    return trace_.BestPaths(end, count, options_);
  }

  const TransducerIndex& c_;
  const StaticGraph& dg_;
  const PushedLattice& heard_;
  const CorrectionOptions options_;
  SearchTrace trace_;
  /// For each node, the best score known to be reachable there or at a later one.
  std::vector<float> best_ahead_;
  std::vector<Token> survivors_;
  std::vector<std::size_t> first_survivor_{0};

  // Of the current node. The arrays are reused, so they soon stop growing.
  int first_id_ = 0;
  float cutoff_ = kNoCutoff;
  std::vector<Pending> pending_;
  std::vector<int> queue_;
  std::vector<float> scores_;
  int slot_bits_ = 10;
  std::vector<int> slots_ = std::vector<int>(std::size_t{1} << slot_bits_, SearchTrace::kNone);
};

int NumInputs(const StaticGraph& graph) {
  Label highest = kEpsilon;
  for (const Arc& arc : graph.arcs()) highest = std::max(highest, arc.input);
  return highest + 1;
}

void Check(const CorrectionOptions& options) {
  if (!(options.acoustic_scale >= 0)) throw InputError("the acoustic scale must not be negative");
  if (!(options.confusion_scale > 0)) throw InputError("the confusion scale must be above 0");
  if (!(options.beam > 0)) throw InputError("the beam must be above 0");
  if (options.max_active < 1) throw InputError("at least one hypothesis must stay active");
}

}  // namespace

Lattice LinearLattice(const std::vector<Phone>& phones) {
  Lattice lattice{std::vector<int>(phones.size() + 1), {}};
  std::iota(lattice.frames.begin(), lattice.frames.end(), 0);
  for (int i = 0; i < Size(phones); ++i)
    lattice.arcs.push_back({i, i + 1, phones[i], kNoWord, 0, 0});
  return lattice;
}

Corrector::Corrector(const StaticGraph& c, const StaticGraph& dg) : c_(c, NumInputs(dg)), dg_(dg) {}

Correction Corrector::Correct(const Lattice& heard, const CorrectionOptions& options) const {
  const std::vector<Correction> paths = Alternatives(heard, options, 1);
  return paths.empty() ? Correction() : paths.front();
}

std::vector<Correction> Corrector::Alternatives(const Lattice& heard,
                                                const CorrectionOptions& options, int count) const {
  constexpr int kWidenings = 3;
  constexpr int kUnlimited = std::numeric_limits<int>::max();
  Check(options);
  if (heard.num_nodes() == 0 || count < 1) return {};
  const PushedLattice pushed(heard, options.acoustic_scale, c_.num_heard());
  CorrectionOptions wider = options;
  for (int attempt = 0;; ++attempt) {
    std::vector<Correction> paths = Search(c_, dg_, pushed, wider, count > 1).Run(count);
    if (!paths.empty() || (wider.beam == kInfiniteCost && wider.max_active == kUnlimited)) {
      return paths;
    }
    const bool last = attempt == kWidenings;
    wider.beam = last ? kInfiniteCost : wider.beam * 2;
    wider.max_active =
        last || wider.max_active > kUnlimited / 4 ? kUnlimited : wider.max_active * 4;
  }
}

}  // namespace meant
