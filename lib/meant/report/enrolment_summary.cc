#include "meant/report/enrolment_summary.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "meant/base/text.h"
#include "meant/enrol/next_prompts.h"
#include "meant/hmm/default_models.h"
#include "meant/language/endings.h"
#include "meant/language/transcripts.h"
#include "meant/language/written.h"
#include "meant/report/speech_habits.h"

namespace meant {
namespace {

ErrorCounts FoldErrors(const Profile& profile, Method method) {
  return profile.ErrorsOf(method).value_or(ErrorCounts());
}

bool ArePretrainedJudged(const Profile& profile) {
  return FoldErrors(profile, Method::kTuned).reference_length() > 0;
}

std::string Gain(double before, double after) {
  if (before == after) return fmt::format("stayed at {:.0f}%", after);
  return fmt::format("{} from {:.0f}% to {:.0f}%", after < before ? "fell" : "rose", before, after);
}

/// The methods must have been judged on the same words. `last` is what to call the last of them.
std::string Rates(const Profile& profile, const std::vector<Method>& methods,
                  const std::string& last) {
  std::vector<std::string> rates;
  for (const Method method : methods) {
    rates.push_back(fmt::format("{} {:.0f}%",
                                rates.size() + 1 < methods.size() ? NameOf(method) : last,
                                FoldErrors(profile, method).Percent()));
  }
  return fmt::format("over {}: {}",
                     Counted(FoldErrors(profile, methods[0]).reference_length(), "word"),
                     Join(rates, ", "));
}

/// The words of one recording fail together, so a few recordings must have many.
bool IsTooEarly(const Profile& profile) {
  constexpr int kFewTakes = 8, kLeastWords = 30, kLeastWordsInFewTakes = 100;
  return profile.estimate().words <
         (Size(profile.takes) < kFewTakes ? kLeastWordsInFewTakes : kLeastWords);
}

std::string ErrorsToExpect(const WerEstimate& estimate, const Catalogue& t) {
  const auto whole = [](float percent) { return fmt::format("{:.0f}", percent); };
  if (estimate.errors < 1)
    return t("up to {high} words in 100 to be wrong",
             {{"high", whole(std::max(estimate.high, 2.0F))}});
  return t(
      "about {n} word in 100 to be wrong, and probably from {low} to {high}|about {n} words in 100 "
      "to be wrong, and probably from {low} to {high}",
      {{"n", std::to_string(std::lround(estimate.errors))},
       {"low", whole(estimate.low)},
       {"high", whole(estimate.high)}});
}

/// The words of a take, with its capitals and punctuation.
std::string AsTyped(const std::string& words, const Profile& profile) {
  for (const Take& take : profile.takes) {
    const std::vector<std::string>& typed = take.recording.words;
    if (Join(CleanWords(typed, profile.lexicon), " ") == words)
      return WrittenSentence(WithoutAnnotations(typed), profile.locale());
  }
  return WrittenSentence(SplitWords(words), profile.locale());
}

/// `enrolled` begins the first of them.
std::vector<std::string> CrossValidationLines(const Profile& profile, const std::string& enrolled) {
  const std::optional<HmmSystem>& hmms = profile.hmms;
  const bool by_pretrained = ArePretrainedJudged(profile);
  if (!by_pretrained && !hmms) return {enrolled};
  std::vector<std::string> lines{
      enrolled + "; word errors in cross-validation " +
      Gain(FoldErrors(profile, by_pretrained ? Method::kPretrained : Method::kBase).Percent(),
           FoldErrors(profile, by_pretrained ? Method::kBest : hmms->best).Percent())};
  if (hmms) {
    lines.push_back("by method, " + Rates(profile,
                                          {Method::kBase, Method::kMllr, Method::kMetamodel,
                                           Method::kWfst, hmms->best},
                                          profile.pretrained.empty() ? "best" : "the HMMs alone"));
  }
  if (by_pretrained) {
    lines.push_back("with " + NamesOf(profile.pretrained) +
                    ", taught on half of the recordings and tried on the others, " +
                    Rates(profile, {Method::kPretrained, Method::kTuned, Method::kBest}, "best"));
  }
  return lines;
}

}  // namespace

std::vector<std::string> SummariseEnrolment(const Profile& profile, const EnrolmentOutcome& outcome,
                                            bool has_trained) {
  const std::size_t learnt = profile.LearntTakes().size();
  const std::string enrolled =
      fmt::format("enrolled {}from {} of {}", profile.speaker.empty() ? "" : profile.speaker + ' ',
                  learnt, Counted(outcome.recordings, "recording"));
  if (!has_trained) return {enrolled + ", with no training"};
  std::vector<std::string> lines;
  const std::optional<HmmSystem>& hmms = profile.hmms;
  if (hmms && hmms->paper.mllr.form != TransformForm::kFull) {
    lines.push_back(fmt::format(
        "with so little speech the adaptation is a simpler one ({}); more recordings will help",
        hmms->paper.mllr.form == TransformForm::kBias ? "one shift" : "a diagonal transform"));
  }
  if (learnt == 1) {
    lines.push_back(enrolled +
                    "; one recording allows only a simpler adaptation, and no measure of its gain");
    return lines;
  }
  for (std::string& line :
       outcome.is_cross_validated ? CrossValidationLines(profile, enrolled) : std::vector{enrolled})
    lines.push_back(std::move(line));

  constexpr std::size_t kHabitsTold = 5;
  auto habits = MapEach(FindSpeechHabits(profile), [&](const SpeechHabit& each) {
    return Describe(each, profile.lexicon.phones());
  });
  habits.resize(std::min(habits.size(), kHabitsTold));
  lines.push_back(habits.empty() ? "no confusion stands out from those of typical speakers"
                                 : "strongest confusions: " + Join(habits, "; "));
  lines.push_back(Advice(profile));
  constexpr std::size_t kShown = 3;
  std::vector<std::string> next = WhatToRecordNext(profile);
  next.resize(std::min(next.size(), kShown));
  if (!next.empty()) lines.push_back("to record next: " + Join(MapEach(next, Quoted), ", "));
  return lines;
}

std::string Advice(const Profile& profile, const Catalogue& t) {
  constexpr double kGoodEnough = 12, kPlentyMinutes = 30;
  if (IsTooEarly(profile))
    return t("it is too early to say how well it will do; please record more");
  const WerEstimate& estimate = profile.estimate();
  const Catalogue::Values errors{{"errors", ErrorsToExpect(estimate, t)}};
  if (const Trend::Change change = profile.trend().change; change != Trend::Change::kNone) {
    return (change == Trend::Change::kVoice
                ? t("the voice seems to have changed lately, so expect {errors}", errors)
                : t("the microphone or the room seems to have changed lately, so expect {errors}",
                    errors)) +
           "; " + t("learning from new recordings helps most");
  }
  const bool is_narrow = profile.pretrained.empty() && profile.grammar_is_from_takes;
  return t("on new sentences like these, expect {errors}", errors) + "; " +
         (estimate.high < kGoodEnough ? t("more recordings would change little")
          : is_narrow ? t("a list of phrases, or a pretrained model, would help most")
          : profile.minutes() < kPlentyMinutes
              ? t("more recordings would help")
              : t("a list of phrases would now help more than recordings"));
}

std::vector<std::string> WhatToRecordNext(const Profile& profile) {
  constexpr int kCount = 10, kMostAgain = 2;
  // With a fixed list of sentences, only those are worth recording.
  const bool is_list = ForbidsPairs(profile.grammar);
  std::vector<std::string> next;
  for (const std::string& text : profile.estimate().hardest) {
    if (is_list || Size(next) < kMostAgain) next.push_back(AsTyped(text, profile));
  }
  if (is_list) return next;
  Reporter silent;
  const auto done =
      MapEach(profile.takes, [](const Take& take) { return Join(take.recording.words, " "); });
  for (std::string& line : PromptChooser(LexiconFor("", profile.lexicon, silent))
                               .Choose(profile.biasing.phrases, EverydayPrompts(profile.locale()),
                                       done, kCount - Size(next)))
    next.push_back(std::move(line));
  return next;
}

}  // namespace meant
