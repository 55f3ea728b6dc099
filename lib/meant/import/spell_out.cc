#include "meant/import/spell_out.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>

#include "meant/base/parallel.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/import/labels.h"
#include "meant/language/ipa.h"
#include "meant/language/phone_names.h"
#include "meant/language/transcripts.h"
#include "meant/search/lattice_builder.h"
#include "meant/search/posteriors.h"

namespace meant {
namespace {

constexpr Weights kOwnWeights{1, 0};

/// The ways to say each of a label's words or phones in turn.
using Spelling = std::vector<std::vector<Pronunciation>>;

class Speller {
 public:
  explicit Speller(const Alphabet& alphabet) : alphabet_(alphabet) {}

  Spelling Spell(const std::string& label) {
    const bool words = alphabet_.units == Units::kWords;
    Spelling spelling;
    for (const std::string& name :
         words ? WordsOf(label, alphabet_.dictionary) : PhoneNamesOf(label, alphabet_.units)) {
      const auto [found, is_new] = known_.try_emplace(name);
      if (is_new) found->second = words ? WaysToSay(name, alphabet_.dictionary) : SayPhone(name);
      if (!found->second.empty()) spelling.push_back(found->second);
    }
    const int number = alphabet_.is_recognisers ? PronunciationNumber(label).value_or(0) : 0;
    if (spelling.size() == 1 && number > 0 && number <= Size(spelling[0])) {
      return {{spelling[0][number - 1]}};
    }
    return spelling;
  }

  void ReportUnknown(Reporter& reporter) const {
    constexpr std::size_t kShown = 5;
    std::vector<std::string> names;
    for (const auto& [name, ways] : known_) {
      if (ways.empty()) names.push_back(Quoted(name));
    }
    if (names.empty()) return;
    const bool words = alphabet_.units == Units::kWords;
    const std::string count = Counted(names.size(), words ? "word" : "phone");
    if (names.size() > kShown) {
      names.resize(kShown);
      names.emplace_back("...");
    }
    reporter.Note(fmt::format("left out {} of the recogniser's ({}): {}", count, Join(names, ", "),
                              words ? "no pronunciation; enrol with its --heard-lexicon"
                                    : "not heard at enrolment; enrol with all its --symbols"));
  }

 private:
  std::vector<Pronunciation> SayPhone(const std::string& name) const {
    const PhoneSet& phones = alphabet_.phones();
    if (const auto phone = MatchPhone(phones, name)) return {{{*phone}}};
    const std::string_view nearest = alphabet_.units == Units::kIpa ? NearestArpabet(name) : "";
    for (Phone phone = kFirstSpeechPhone; phone < phones.size() && !nearest.empty(); ++phone) {
      if (NearestArpabet(phones.Name(phone)) == nearest) return {{{phone}}};
    }
    return {};
  }

  const Alphabet& alphabet_;
  std::map<std::string, std::vector<Pronunciation>> known_;
};

/// Returns the node from which the spelling leads to `end`.
int AddSpelling(const Spelling& spelling, int end, LatticeBuilder& builder) {
  for (auto ways = spelling.rbegin(); ways != spelling.rend(); ++ways) {
    const int start = builder.AddNode();
    for (const Pronunciation& way : *ways) {
      int from = start;
      for (int i = 0; i < Size(way.phones); ++i) {
        const int to = i + 1 < Size(way.phones) ? builder.AddNode() : end;
        const bool speech = way.phones[i] >= kFirstSpeechPhone;
        builder.Add(from, {to, speech ? way.phones[i] : kNoPhone, 0, 0, speech ? 1 : 0});
        from = to;
      }
    }
    end = start;
  }
  return end;
}

/// The best path, and the likeliest arcs up to a bound on time. Even very unlikely ones help, since
/// the recogniser weighed them by a language model that is not the speaker's.
std::vector<bool> LikelyArcs(const Lattice& lattice) {
  constexpr std::size_t kArcsAlwaysKept = 3000;
  constexpr std::size_t kArcsPerLabel = 300;
  Lattice numbered = lattice;
  for (int index = 0; index < Size(lattice.arcs); ++index) numbered.arcs[index].word = index + 1;
  const Path best = BestPath(numbered, kOwnWeights);
  const std::size_t most = kArcsAlwaysKept + kArcsPerLabel * best.phones.size();
  std::vector<bool> likely(lattice.arcs.size(), true);
  if (likely.size() <= most) return likely;

  const std::vector<double> posteriors = ArcPosteriors(lattice, kOwnWeights);
  std::vector<double> sorted = posteriors;
  std::nth_element(sorted.begin(), sorted.begin() + most, sorted.end(), std::greater());
  for (int index = 0; index < Size(likely); ++index)
    likely[index] = posteriors[index] > sorted[most];
  for (const int number : best.words) likely[number - 1] = true;
  return likely;
}

Lattice Expand(const Lattice& labelled, const std::vector<Spelling>& spellings) {
  if (labelled.arcs.empty()) return {};
  LatticeBuilder builder;
  std::vector<int> nodes(labelled.num_nodes());
  for (int& node : nodes) node = builder.AddNode();
  nodes.front() = LatticeBuilder::kStart;
  nodes.back() = LatticeBuilder::kEnd;

  // Arcs that differ only in where they come from share their phones.
  std::map<std::pair<int, int>, int> starts;
  const std::vector<bool> likely = LikelyArcs(labelled);
  for (int index = 0; index < Size(likely); ++index) {
    if (!likely[index]) continue;
    const LatticeArc& arc = labelled.arcs[index];
    const Spelling& spelling = spellings[arc.phone];
    LatticeBuilder::Link link{nodes[arc.to], kNoPhone, 0, arc.acoustic_cost};
    if (spelling.size() == 1 && spelling[0].size() == 1 && spelling[0][0].phones.size() == 1 &&
        spelling[0][0].phones[0] >= kFirstSpeechPhone) {
      link.label = spelling[0][0].phones[0];
      link.frames = 1;
    } else {
      const auto [start, is_new] = starts.try_emplace({arc.phone, arc.to});
      if (is_new) start->second = AddSpelling(spelling, link.to, builder);
      link.to = start->second;
    }
    builder.Add(nodes[arc.from], link);
  }
  return builder.Build();
}

}  // namespace

std::vector<Lattice> SpellOut(const RecogniserOutput& output, const Alphabet& alphabet,
                              Reporter& reporter) {
  Speller speller(alphabet);
  std::vector<Spelling> spellings;
  spellings.reserve(output.labels.size());
  for (const std::string& label : output.labels) spellings.push_back(speller.Spell(label));
  speller.ReportUnknown(reporter);
  return ParallelMap(Size(output.utterances), [&](int index) {
    return Expand(output.utterances[index].lattice, spellings);
  });
}

std::vector<std::string> OwnWords(const RecogniserOutput& output, int utterance,
                                  const Lexicon& dictionary) {
  std::string text;
  for (const TimedPhone& label :
       BestPath(output.utterances[utterance].lattice, kOwnWeights).phones) {
    text += output.labels[label.phone] + ' ';
  }
  return WordsOf(text, dictionary);
}

}  // namespace meant
