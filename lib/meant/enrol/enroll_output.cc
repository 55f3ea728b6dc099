#include "meant/enrol/enroll_output.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/confusion/edit/edit_search.h"
#include "meant/confusion/edit/edit_training.h"
#include "meant/confusion/paper/habits.h"
#include "meant/enrol/folds.h"
#include "meant/graph/word_position.h"
#include "meant/import/spell_out.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

/// By which one remedy must beat a safer one.
constexpr double kStandardErrors = 1.5;

struct HeardLine {
  /// In the output.
  int index;
  std::vector<Word> said;
};

using HeardLines = std::vector<HeardLine>;

HeardLines Pair(const RecogniserOutput& output, const std::vector<Recording>& transcripts,
                Lexicon& lexicon, Reporter& reporter) {
  std::map<std::string, const Recording*> by_id;
  for (const Recording& transcript : transcripts) by_id[transcript.id] = &transcript;
  HeardLines pairs;
  std::vector<std::string> unpaired;
  for (int index = 0; index < Size(output.utterances); ++index) {
    const auto found = by_id.extract(output.utterances[index].id);
    if (!found) {
      unpaired.push_back(output.utterances[index].id);
    } else if (auto said = LookUpTranscript(*found.mapped(), lexicon, reporter)) {
      pairs.push_back({index, std::move(*said)});
    }
  }
  if (unpaired.size() == output.utterances.size()) {
    throw InputError(
        fmt::format("no id of the output, such as {}, has a transcript{}", Quoted(unpaired[0]),
                    by_id.count(unpaired[0].substr(0, unpaired[0].rfind('-'))) > 0
                        ? "; if they end in the ranks of an N-best list, give --ranked-ids"
                        : ""));
  }
  for (const std::string& id : unpaired) reporter.Note(id + " has no transcript; skipped");
  for (const auto& [id, transcript] : by_id) {
    reporter.Note(transcript->origin + ": " + id + " is not in the recogniser's output; skipped");
  }
  // The folds must not depend on the order of the files.
  std::sort(pairs.begin(), pairs.end(), [&](const HeardLine& a, const HeardLine& b) {
    return std::tie(a.said, output.utterances[a.index].id) <
           std::tie(b.said, output.utterances[b.index].id);
  });
  return pairs;
}

/// Sums over the positions in a word, and over the gaps.
ConfusionCounts Pooled(const EditTable& table, const ConfusionPhones& phones) {
  ConfusionCounts pooled(phones);
  for (Phone heard = 0; heard < phones.heard.size(); ++heard) {
    for (Label marked = 0; marked < table.heard.rows(); ++marked) {
      pooled.pairs(PhoneOf(marked, phones.intended.size()), heard) += table.heard(marked, heard);
    }
    for (int gap = 0; gap < kNumGaps; ++gap)
      pooled.pairs(kNoPhone, heard) += table.inserted(gap, heard);
  }
  return pooled;
}

std::vector<std::string> Habits(const CorrectionProfile& profile, const EditTable& counts,
                                const Likeness& likeness) {
  const ConfusionPhones phones = profile.phones();
  ConfusionCounts typical = Pooled(profile.confusions[kGeneric].edits, phones);
  for (Phone intended = 0; intended < phones.intended.size(); ++intended) {
    const double total = std::max(typical.RowTotal(intended), 1.0);
    for (Phone heard = 0; heard < phones.heard.size(); ++heard) {
      double& rate = typical.pairs(intended, heard);
      rate = likeness.Matches(intended, heard) ? 1 : rate / total;
    }
  }
  return StrongestHabits(Pooled(counts, phones), typical.pairs);
}

/// Judges each C in the folds, and learns the speaker's own. Returns the counts behind that.
EditTable LearnRemedies(const Folds& folds, const std::vector<EditExample>& examples,
                        const Likeness& phones, CorrectionProfile& profile,
                        std::array<Tuned, kRemedyNames.size()>& tuned, Reporter& reporter) {
  const auto graphs = folds.WordGraphs(reporter);
  profile.word_graph = *graphs.back();
  const auto learn = [&](int fold) {
    std::vector<const EditExample*> outside;
    for (const int take : folds.Outside(fold)) {
      if (HoldsSpeech(examples[take].heard())) outside.push_back(&examples[take]);
    }
    if (outside.empty() && fold == folds.count()) {
      throw InputError("no utterance has both a transcript and something that was heard");
    }
    return LearnEdits(outside, phones);
  };
  const LearntEdits learnt = learn(folds.count());
  profile.confusions = {
      {{IdentityEdits(phones), {}}, {GenericEdits(phones), {}}, {learnt.model, {}}}};
  ProgressCounter progress(reporter, "trying the folds", kOwn * folds.count());
  for (const Remedy remedy : {kIdentity, kGeneric, kSpeaker}) {
    std::vector<Trial> trials = folds.BlankTrials();
    ParallelFor(folds.count(), [&](int fold) {
      const EditTable edits =
          remedy == kSpeaker ? learn(fold).model : profile.confusions[remedy].edits;
      const EditSearch search(profile.lexicon, *graphs[fold], edits, phones);
      folds.ForEachInside(
          fold, [&](int take) { trials[take].answers = search.Answers(examples[take].heard()); });
      progress.Step();
    });
    tuned[remedy] = Tune(trials, EditSearch::kDefaultTuning);
    profile.confusions[remedy].tuning = tuned[remedy].tuning;
  }
  return learnt.counts;
}

std::vector<std::string> Summary(const EnrolledOutput& result,
                                 const std::vector<std::string>& habits, int used, int offered) {
  constexpr std::array kUnitNames{"words", "phones", "IPA"};
  const CorrectionProfile& profile = result.profile;
  std::vector<std::string> lines{fmt::format("enrolled from {} of {}, read as {}", used,
                                             Counted(offered, "utterance"),
                                             kUnitNames[static_cast<int>(profile.alphabet.units)])};
  std::vector<std::string> rates;
  for (const Remedy remedy : {kOwn, kIdentity, kGeneric, kSpeaker}) {
    if (remedy == kOwn && profile.alphabet.units != Units::kWords) continue;
    rates.push_back(
        fmt::format("{} {:.0f}%", kRemedyNames[remedy], result.fold_errors[remedy].Percent()));
  }
  lines.push_back(fmt::format("word errors in cross-validation, over {}: {}",
                              Counted(result.fold_errors[kOwn].reference_length(), "word"),
                              Join(rates, ", ")));
  if (profile.best == kOwn) {
    lines.emplace_back(
        "that is no clear gain, so the recogniser's words will be left as they are; more "
        "utterances, or an --lm that fits, may change that");
  } else if (profile.best == kGeneric) {
    lines.emplace_back("the speaker's confusions did harm there, so the generic ones will be used");
  }
  if (!habits.empty()) lines.push_back("strongest confusions: " + Join(habits, "; "));
  return lines;
}

}  // namespace

EnrolledOutput Enroll(const RecogniserOutput& output, const Symbols& symbols,
                      const std::vector<Recording>& transcripts, Language language,
                      std::optional<Lexicon> heard_lexicon, Reporter& reporter) {
  EnrolledOutput result;
  CorrectionProfile& profile = result.profile;
  HeardLines utterances = Pair(output, transcripts, language.lexicon, reporter);
  profile.symbols = symbols;
  profile.alphabet = ChooseAlphabet(output, symbols, language.lexicon, std::move(heard_lexicon));
  std::vector<std::vector<Word>*> words;
  for (HeardLine& utterance : utterances) words.push_back(&utterance.said);
  language.KeepWordsInUse(words);
  profile.lexicon = language.lexicon;
  for (const PhoneSet* phones : {&profile.lexicon.phones(), &profile.alphabet.phones()}) {
    const int count = phones->size() - kFirstSpeechPhone;
    if (count > 0 && count <= ConfusionPhones::kMostPhones) continue;
    throw InputError(fmt::format("a lexicon has {} phones, not from 1 to {}", count,
                                 ConfusionPhones::kMostPhones));
  }

  const Likeness phones(profile.phones());
  const std::vector<Lattice> heard = SpellOut(output, profile.alphabet, reporter);
  std::vector<EditExample> examples;
  std::vector<Sentence> said;
  std::array<Tuned, kRemedyNames.size()> tuned;
  for (const HeardLine& utterance : utterances) {
    EditExample example(profile.lexicon, utterance.said, heard[utterance.index], phones);
    if (example.too_long()) {
      reporter.Note(output.utterances[utterance.index].id +
                    " is too long to align; skipped. Split it into sentences");
      continue;
    }
    examples.push_back(std::move(example));
    said.push_back(profile.lexicon.Spellings(utterance.said));
    std::vector<Word> own;
    for (const std::string& word : OwnWords(output, utterance.index, profile.alphabet.dictionary)) {
      own.push_back(profile.lexicon.Find(word).value_or(kNoWord));
    }
    tuned[kOwn].errors.push_back(CountErrors(utterance.said, own));
  }

  const Folds folds(said, language, /*any_words=*/true);
  const EditTable counts = LearnRemedies(folds, examples, phones, profile, tuned, reporter);
  profile.best = IsClearlyBetter(tuned[kGeneric].errors, tuned[kSpeaker].errors, kStandardErrors)
                     ? kGeneric
                     : kSpeaker;
  if (profile.alphabet.units == Units::kWords &&
      !IsClearlyBetter(tuned[profile.best].errors, tuned[kOwn].errors, kStandardErrors)) {
    profile.best = kOwn;
  }
  for (int remedy = 0; remedy < Size(tuned); ++remedy)
    result.fold_errors[remedy] = Sum(tuned[remedy].errors);
  result.summary =
      Summary(result, Habits(profile, counts, phones), Size(said), Size(output.utterances));
  return result;
}

}  // namespace meant
