#include "meant/outside/enroll_output.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/confusion/habits.h"
#include "meant/graph/word_graph.h"
#include "meant/graph/word_position.h"
#include "meant/language/ngram_estimate.h"
#include "meant/language/ngram_extension.h"
#include "meant/language/transcripts.h"
#include "meant/outside/edit_search.h"
#include "meant/outside/edit_training.h"
#include "meant/outside/spell_out.h"

namespace meant {
namespace {

constexpr int kMostFolds = 5;
constexpr int kHabitsTold = 5;
/// By which one remedy must beat a safer one.
constexpr double kStandardErrors = 1.5;

struct Utterance {
  /// In the output.
  int index;
  std::vector<Word> said;
};

using Utterances = std::vector<Utterance>;

Utterances Pair(const RecogniserOutput& output, const std::vector<Recording>& transcripts,
                Lexicon& lexicon, Reporter& reporter) {
  std::map<std::string, const Recording*> by_id;
  for (const Recording& transcript : transcripts) by_id[transcript.id] = &transcript;
  Utterances pairs;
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
  std::sort(pairs.begin(), pairs.end(), [&](const Utterance& a, const Utterance& b) {
    return output.utterances[a.index].id < output.utterances[b.index].id;
  });
  return pairs;
}

/// Cuts the lexicon down to the words in use, and numbers what was said anew.
Lexicon WordsInUse(const Language& language, Utterances& utterances) {
  std::vector<std::string> words = language.extra_words;
  if (language.grammar) {
    words.insert(words.end(), language.grammar->vocabulary.begin(),
                 language.grammar->vocabulary.end());
  }
  for (const Utterance& utterance : utterances) {
    for (const Word word : utterance.said) words.push_back(language.lexicon.Spelling(word));
  }
  Lexicon lexicon = Restrict(language.lexicon, words);
  for (Utterance& utterance : utterances) {
    for (Word& word : utterance.said) word = *lexicon.Find(language.lexicon.Spelling(word));
  }
  return lexicon;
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

class Enrolment {
 public:
  /// The profile has its lexicon and alphabet.
  Enrolment(CorrectionProfile& profile, const RecogniserOutput& output, const Language& language,
            const Utterances& utterances, Reporter& reporter)
      : profile_(profile),
        output_(output),
        language_(language),
        phones_(profile.phones()),
        heard_(SpellOut(output, profile.alphabet, reporter)) {
    for (const Utterance& utterance : utterances) {
      EditExample example(profile.lexicon, utterance.said, heard_[utterance.index], phones_);
      if (example.too_long()) {
        reporter.Note(output.utterances[utterance.index].id +
                      " is too long to align; skipped. Split it into sentences");
        continue;
      }
      utterances_.push_back(utterance);
      examples_.push_back(std::move(example));
    }
    num_folds_ = std::min(kMostFolds, size());
    if (ExamplesOutside(kNoFold).empty()) {
      throw InputError("no utterance has both a transcript and something that was heard");
    }
  }

  int size() const { return Size(utterances_); }

  /// Fills the rest of the profile, and returns each remedy's errors in the folds.
  std::array<Tuned, kRemedyNames.size()> Run(Reporter& reporter) {
    profile_.word_graph = BuildWordGraph(profile_.lexicon, Grammar(kNoFold), reporter);
    profile_.confusions[kIdentity].edits = IdentityEdits(phones_);
    profile_.confusions[kGeneric].edits = GenericEdits(phones_);
    LearntEdits learnt = LearnEdits(ExamplesOutside(kNoFold), phones_);
    profile_.confusions[kSpeaker].edits = std::move(learnt.model);
    counts_ = std::move(learnt.counts);

    Trials trials;
    trials.fill(std::vector<Trial>(size()));
    ProgressCounter progress(reporter, "trying the folds", num_folds_);
    ParallelFor(num_folds_, [&](int fold) {
      TryFold(fold, trials);
      progress.Step();
    });
    std::array<Tuned, kRemedyNames.size()> tuned;
    for (const Remedy remedy : {kIdentity, kGeneric, kSpeaker}) {
      tuned[remedy] = Tune(trials[remedy], EditSearch::kUsualTuning);
      profile_.confusions[remedy].tuning = tuned[remedy].tuning;
    }
    for (const Utterance& utterance : utterances_)
      tuned[kOwn].errors.push_back(OwnErrors(utterance));

    profile_.best =
        IsClearlyBetter(tuned[kGeneric], tuned[kSpeaker], kStandardErrors) ? kGeneric : kSpeaker;
    if (profile_.alphabet.units == Units::kWords &&
        !IsClearlyBetter(tuned[profile_.best], tuned[kOwn], kStandardErrors)) {
      profile_.best = kOwn;
    }
    return tuned;
  }

  std::vector<std::string> Habits() const {
    const ConfusionPhones phones = profile_.phones();
    ConfusionCounts usual = Pooled(profile_.confusions[kGeneric].edits, phones);
    for (Phone intended = 0; intended < phones.intended.size(); ++intended) {
      const double total = std::max(usual.RowTotal(intended), 1.0);
      for (Phone heard = 0; heard < phones.heard.size(); ++heard) {
        double& rate = usual.pairs(intended, heard);
        rate = phones_.Matches(intended, heard) ? 1 : rate / total;
      }
    }
    std::vector<std::string> habits;
    for (const Habit& habit : FindHabits(Pooled(counts_, phones), usual.pairs, kHabitsTold)) {
      habits.push_back(Describe(habit, phones));
    }
    return habits;
  }

 private:
  using Trials = std::array<std::vector<Trial>, kOwn>;
  static constexpr int kNoFold = -1;

  /// Neighbours share a fold, since they may be one utterance through two microphones.
  int FoldOf(int index) const {
    return static_cast<int>(std::int64_t{index} * num_folds_ / size());
  }
  const Lattice& Heard(int index) const { return heard_[utterances_[index].index]; }

  std::vector<const EditExample*> ExamplesOutside(int fold) const {
    std::vector<const EditExample*> examples;
    for (int index = 0; index < size(); ++index) {
      if (FoldOf(index) != fold && HoldsSpeech(Heard(index))) examples.push_back(&examples_[index]);
    }
    return examples;
  }

  /// A grammar made of the transcripts knows neither the sentences of the fold nor their words,
  /// since it will not know new ones.
  NgramModel Grammar(int fold) const {
    if (language_.grammar) return WithWords(*language_.grammar, language_.extra_words);
    std::vector<std::vector<std::string>> sentences;
    for (int index = 0; index < size(); ++index) {
      if (FoldOf(index) != fold)
        sentences.push_back(profile_.lexicon.Spellings(utterances_[index].said));
    }
    return EstimateNgrams(sentences, {2, language_.extra_words});
  }

  void TryFold(int fold, Trials& trials) const {
    Reporter silent;
    std::optional<StaticGraph> unseeing;
    if (!language_.grammar) {
      const bool has_words = num_folds_ > 1 || !language_.extra_words.empty();
      unseeing =
          has_words ? BuildWordGraph(profile_.lexicon, Grammar(fold), silent) : StaticGraph();
    }
    const EditTable learnt = LearnEdits(ExamplesOutside(fold), phones_).model;
    for (const Remedy remedy : {kIdentity, kGeneric, kSpeaker}) {
      const EditTable& edits = remedy == kSpeaker ? learnt : profile_.confusions[remedy].edits;
      const EditSearch search(profile_.lexicon, unseeing ? *unseeing : profile_.word_graph, edits,
                              phones_);
      for (int index = 0; index < size(); ++index) {
        if (FoldOf(index) != fold) continue;
        trials[remedy][index] = {utterances_[index].said, search.Answers(Heard(index))};
      }
    }
  }

  ErrorCounts OwnErrors(const Utterance& utterance) const {
    std::vector<Word> words;
    for (const std::string& word :
         OwnWords(output_, utterance.index, profile_.alphabet.dictionary)) {
      words.push_back(profile_.lexicon.Find(word).value_or(kNoWord));
    }
    return CountErrors(utterance.said, words);
  }

  CorrectionProfile& profile_;
  const RecogniserOutput& output_;
  const Language& language_;
  Likeness phones_;
  /// By index in the output.
  std::vector<Lattice> heard_;
  Utterances utterances_;
  std::vector<EditExample> examples_;
  int num_folds_ = 0;
  EditTable counts_;
};

std::vector<std::string> Summary(const OutputEnrolment& result, const Enrolment& enrolment,
                                 int offered) {
  constexpr std::array kUnitNames{"words", "phones", "IPA"};
  const CorrectionProfile& profile = result.profile;
  std::vector<std::string> lines{fmt::format("enrolled from {} of {}, read as {}", enrolment.size(),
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
  const std::vector<std::string> habits = enrolment.Habits();
  if (!habits.empty()) lines.push_back("strongest confusions: " + Join(habits, "; "));
  return lines;
}

}  // namespace

OutputEnrolment EnrollOutput(const RecogniserOutput& output, const Symbols& symbols,
                             const std::vector<Recording>& transcripts, Language language,
                             std::optional<Lexicon> heard_lexicon, Reporter& reporter) {
  OutputEnrolment result;
  CorrectionProfile& profile = result.profile;
  Utterances utterances = Pair(output, transcripts, language.lexicon, reporter);
  profile.symbols = symbols;
  profile.alphabet = ChooseAlphabet(output, symbols, language.lexicon, std::move(heard_lexicon));
  profile.lexicon = WordsInUse(language, utterances);
  for (const PhoneSet* phones : {&profile.lexicon.phones(), &profile.alphabet.phones()}) {
    const int count = phones->size() - kFirstSpeechPhone;
    if (count > 0 && count <= ConfusionPhones::kMostPhones) continue;
    throw InputError(fmt::format("a lexicon has {} phones, not from 1 to {}", count,
                                 ConfusionPhones::kMostPhones));
  }

  Enrolment enrolment(profile, output, language, utterances, reporter);
  const auto tuned = enrolment.Run(reporter);
  for (int remedy = 0; remedy < Size(tuned); ++remedy)
    result.fold_errors[remedy] = tuned[remedy].Total();
  result.summary = Summary(result, enrolment, Size(output.utterances));
  return result;
}

}  // namespace meant
