#include "meant/confusion/edit/edit_search.h"

#include "meant/confusion/edit/edit_training.h"
#include "meant/search/path.h"

namespace meant {

bool HoldsSpeech(const Lattice& heard) { return !BestPath(heard, {1, 0}).phones.empty(); }

EditSearch::EditSearch(const Lexicon& lexicon, const StaticGraph& word_graph,
                       const EditTable& edits, const Likeness& phones)
    : lexicon_(lexicon),
      edits_(edits),
      phones_(phones),
      corrector_(BuildEditTransducer(edits, phones), word_graph) {}

std::vector<Hypothesis> EditSearch::Answers(const Lattice& heard) const {
  constexpr int kAnswers = 30;
  // Past this, a few answers differ in too little of the utterance to be worth their cost.
  constexpr int kMostPhonesToRescore = 500;
  if (!HoldsSpeech(heard) || heard.frames.back() > kMostPhones) return {};
  std::vector<Correction> answers =
      corrector_.Alternatives(heard, ForCorrector(kDefaultTuning),
                              heard.frames.back() > kMostPhonesToRescore ? 1 : kAnswers);
  if (answers.size() == 1) return Spelt(answers, lexicon_);
  std::vector<Correction> summed = answers;
  for (Correction& answer : summed) {
    const auto sum = EditExample(lexicon_, answer.words, heard, phones_).LogLikelihood(edits_);
    if (!sum) return Spelt(answers, lexicon_);
    answer.confusion_cost = -*sum - answer.acoustic_cost;
  }
  return Spelt(summed, lexicon_);
}

}  // namespace meant
