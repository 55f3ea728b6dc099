#include "meant/import/correct_output.h"

#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/confusion/edit/edit_search.h"
#include "meant/import/spell_out.h"

namespace meant {
namespace {

std::vector<std::optional<Sentence>> Search(const CorrectionProfile& profile, Remedy remedy,
                                            const std::vector<Lattice>& heard, Reporter& reporter) {
  const Likeness phones(profile.phones());
  const CorrectionProfile::Confusions& confusions = profile.confusions[remedy];
  const EditSearch search(profile.lexicon, profile.word_graph, confusions.edits, phones);
  ProgressCounter progress(reporter, "correcting", Size(heard));
  return ParallelMap(Size(heard), [&](int index) {
    const std::vector<Hypothesis> answers = search.Answers(heard[index]);
    progress.Step();
    return answers.empty() ? std::nullopt : std::optional(confusions.tuning.Best(answers));
  });
}

}  // namespace

std::vector<CorrectedUtterance> CorrectOutput(const CorrectionProfile& profile,
                                              const RecogniserOutput& output, Remedy remedy,
                                              Reporter& reporter) {
  for (const std::string& doubt : output.doubts) reporter.Note(doubt);
  const bool has_words = profile.alphabet.units == Units::kWords;
  if (remedy == kOwn && !has_words) {
    throw InputError("this recogniser writes phones, so it has no words of its own");
  }
  std::vector<CorrectedUtterance> results;
  for (int index = 0; index < Size(output.utterances); ++index) {
    results.push_back({output.utterances[index].id, {}});
    if (has_words) results.back().words = OwnWords(output, index, profile.alphabet.dictionary);
  }
  if (remedy == kOwn) return results;

  const std::vector<Lattice> heard = SpellOut(output, profile.alphabet, reporter);
  const auto corrections = Search(profile, remedy, heard, reporter);
  for (int index = 0; index < Size(results); ++index) {
    CorrectedUtterance& result = results[index];
    if (corrections[index]) {
      result.words = *corrections[index];
    } else if (HoldsSpeech(heard[index])) {
      result.failed = !has_words;
      reporter.Note((heard[index].frames.back() > EditSearch::kMostPhones
                         ? Quoted(result.id) + " is longer than the limit of 10,000 phones"
                         : "no words could have been heard as " + Quoted(result.id)) +
                    (has_words ? "; it keeps the recogniser's words" : ""));
    }
  }
  return results;
}

}  // namespace meant
