#include "meant/rescore/heard_phones.h"

#include "meant/base/text.h"
#include "meant/import/spell_out.h"
#include "meant/search/path.h"

namespace meant {

Lattice AsPhones(const std::vector<Hypothesis>& heard, const Vocabulary& vocabulary) {
  RecogniserOutput output;
  Lattice& list = output.utterances.emplace_back().lattice;
  list.frames = {0, 1};
  for (const Hypothesis& each : heard) {
    const auto cost = static_cast<float>(each.cost - heard[0].cost);
    list.arcs.push_back({0, 1, Size(output.labels), kNoWord, 0, cost});
    output.labels.push_back(Join(each.words, " "));
  }
  const Lexicon lexicon =
      vocabulary.LexiconOf(MapEach(heard, [](const Hypothesis& each) { return each.words; }));
  Reporter silent;
  return SpellOut(output, {Units::kWords, lexicon}, silent)[0];
}

HeardPhones::HeardPhones(const Sentence& heard, const Vocabulary& vocabulary,
                         const Likeness& phones)
    : vocabulary_(&vocabulary),
      likeness_(&phones),
      lattice_(AsPhones({{heard}}, vocabulary)),
      heard_(BestPath(lattice_, {1, 0}).SpeechPhones()) {}

EditExample HeardPhones::Beside(const Sentence& said) const {
  const Lexicon lexicon = vocabulary_->LexiconOf({said});
  return {lexicon, lexicon.Words(said), lattice_, *likeness_};
}

float HeardPhones::Cost(const Sentence& said, const EditTable& edits) const {
  // Only a sentence that is nothing like what was heard has no likelihood that a double can hold.
  constexpr double kLeastLogLikelihood = -700;
  // A sentence's two ends can be misheard too.
  constexpr int kEnds = 2;
  if (heard_.empty()) return 0;
  return static_cast<float>(-Beside(said).LogLikelihood(edits).value_or(kLeastLogLikelihood) /
                            (Size(heard_) + kEnds));
}

}  // namespace meant
