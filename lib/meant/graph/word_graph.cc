#include "meant/graph/word_graph.h"

#include <fst/arcsort.h>
#include <fst/compose.h>
#include <fst/determinize.h>
#include <fst/encode.h>
#include <fst/minimize.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "meant/base/error.h"
#include "meant/graph/dictionary.h"
#include "meant/graph/grammar.h"
#include "meant/graph/vector_fst.h"
#include "meant/graph/word_position.h"

namespace meant {
namespace {

using fst::StdArc;
using fst::StdVectorFst;

/// Determinization rounds costs to this. OpenFst's default, 1/1024, would show in a path's total.
constexpr float kCostQuantum = 1.0F / (1 << 20);

/// The input alphabet while the graph is optimised: the marked phones, then disambiguation symbols.
///
/// One symbol stands for backing off, and one for each pair of a word and a phone that can end
/// it. The inputs alone then tell the words, so D∘G is determinized as an acceptor, and
/// taking the symbols out leaves no ε behind. After a word's symbol G is in one known state, so
/// determinization ends, whatever the lexicon holds.
class Symbols {
 public:
  struct Meaning {
    Label phone;
    Word word;
  };

  explicit Symbols(int num_phones) : backoff_(kNumWordPositions * num_phones) {}

  Label backoff() const { return backoff_; }
  Label WordEnd(Label phone, Word word) {
    const auto [entry, is_new] = word_ends_.try_emplace({phone, word}, backoff_ + Size(meanings_));
    if (is_new) meanings_.push_back({phone, word});
    return entry->second;
  }
  Meaning MeaningOf(Label label) const {
    return label < backoff_ ? Meaning{label, kNoWord} : meanings_[label - backoff_];
  }

 private:
  Label backoff_;
  std::vector<Meaning> meanings_{{kEpsilon, kNoWord}};
  std::map<std::pair<Label, Word>, Label> word_ends_;
};

std::vector<Word> WordsOf(const StaticGraph& grammar, int num_words) {
  std::vector<bool> used(num_words);
  for (StateId state = 0; state < grammar.num_states(); ++state) {
    for (const Arc& arc : grammar.Arcs(state)) used[arc.input] = true;
  }
  std::vector<Word> words;
  for (Word word = kNoWord + 1; word < num_words; ++word) {
    if (used[word]) words.push_back(word);
  }
  return words;
}

/// D∘G as an acceptor of `symbols`.
StdVectorFst ComposeWithSymbols(const Lexicon& lexicon, const StaticGraph& grammar,
                                Symbols& symbols) {
  const Word backoff_word = lexicon.size();
  StdVectorFst g = ToVectorFst(grammar, [&](StateId, Arc arc) {
    if (arc.input == kEpsilon) arc.input = backoff_word;
    return arc;
  });

  const StaticGraph dictionary = BuildDictionary(lexicon, WordsOf(grammar, lexicon.size()));
  const StateId between_words = dictionary.Start();
  std::vector<Word> word_at(dictionary.num_states(), kNoWord);
  StdVectorFst d = ToVectorFst(dictionary, [&](StateId state, Arc arc) {
    const Word word = state == between_words ? arc.output : word_at[state];
    if (arc.next != between_words) {
      word_at[arc.next] = word;
    } else if (word != kNoWord) {
      arc.input = symbols.WordEnd(arc.input, word);
    }
    return arc;
  });
  d.AddArc(between_words, {symbols.backoff(), backoff_word, 0.0F, between_words});

  // With both sides sorted, each state looks up its few arcs among the other side's many.
  fst::ArcSort(&d, fst::OLabelCompare<StdArc>());
  fst::ArcSort(&g, fst::ILabelCompare<StdArc>());
  StdVectorFst composed(fst::ComposeFst<StdArc>(d, g, fst::CacheOptions(true, 0)));
  fst::Connect(&composed);
  for (StateId state = 0; state < composed.NumStates(); ++state) {
    for (fst::MutableArcIterator<StdVectorFst> arcs(&composed, state); !arcs.Done(); arcs.Next()) {
      const StdArc arc = arcs.Value();
      arcs.SetValue({arc.ilabel, arc.ilabel, arc.weight, arc.nextstate});
    }
  }
  return composed;
}

/// Determinization moves each cost as early in its word as it can go. Costs are then encoded with
/// the labels, so that minimisation leaves them there.
void Optimize(StdVectorFst& acceptor) {
  const fst::DeterminizeFstOptions<StdArc> options(fst::CacheOptions(true, 0), kCostQuantum);
  // This constructor is for acceptors, and spares compiling the algorithm for transducers.
  acceptor = fst::DeterminizeFst<StdArc>(acceptor, nullptr, nullptr, options);
  fst::EncodeMapper<StdArc> encoder(fst::kEncodeLabels | fst::kEncodeWeights, fst::ENCODE);
  fst::Encode(&acceptor, &encoder);
  fst::Minimize(&acceptor);
  fst::Decode(&acceptor, encoder);
}

/// Relabels every arc, and sorts each state's arcs by their new labels.
template <typename Change>
StaticGraph Relabel(const StaticGraph& graph, Change change) {
  GraphBuilder result;
  for (StateId state = 1; state < graph.num_states(); ++state) result.AddState();
  std::vector<Arc> arcs;
  for (StateId state = 0; state < graph.num_states(); ++state) {
    result.SetFinal(state, graph.FinalCost(state));
    arcs.assign(graph.Arcs(state).begin(), graph.Arcs(state).end());
    std::for_each(arcs.begin(), arcs.end(), change);
    std::sort(arcs.begin(), arcs.end(), [](const Arc& a, const Arc& b) {
      return std::tie(a.input, a.output, a.next, a.cost) <
             std::tie(b.input, b.output, b.next, b.cost);
    });
    for (const Arc& arc : arcs) result.AddArc(state, arc);
  }
  return result.Build();
}

}  // namespace

StaticGraph BuildWordGraph(const Lexicon& lexicon, const NgramModel& model, Reporter& reporter) {
  return BuildWordGraph(lexicon, BuildGrammar(lexicon, model, reporter));
}

StaticGraph BuildWordGraph(const Lexicon& lexicon, const StaticGraph& grammar) {
  KeepOpenFstFromExiting();
  Symbols symbols(lexicon.phones().size());
  StdVectorFst graph = ComposeWithSymbols(lexicon, grammar, symbols);
  Optimize(graph);
  if (graph.Properties(fst::kError, false) != 0) {
    throw Error("OpenFst could not combine the lexicon with the language model");
  }
  return Relabel(ToStaticGraph(graph), [&](Arc& arc) {
    const Symbols::Meaning meaning = symbols.MeaningOf(arc.input);
    arc.input = meaning.phone;
    arc.output = meaning.word;
  });
}

StaticGraph WithoutPositions(const StaticGraph& graph, int num_phones) {
  return Relabel(graph, [num_phones](Arc& arc) { arc.input = PhoneOf(arc.input, num_phones); });
}

}  // namespace meant
