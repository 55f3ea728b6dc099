#include "meant/report/enrolment_summary.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "meant/base/text.h"
#include "meant/confusion/paper/habits.h"
#include "meant/enrol/next_prompts.h"
#include "meant/hmm/default_models.h"
#include "meant/language/endings.h"
#include "meant/language/written.h"

namespace meant {
namespace {

bool IsWhisperJudged(const Profile& profile) {
  return profile.whisper && profile.methods.at(Method::kTuned).errors.reference_length() > 0;
}

std::string Gain(const Profile& profile) {
  const bool by_whisper = IsWhisperJudged(profile);
  const double before =
      profile.methods.at(by_whisper ? Method::kPretrained : Method::kBase).errors.Percent();
  const double after =
      profile.methods.at(by_whisper ? Method::kRescored : profile.best).errors.Percent();
  if (before == after) return fmt::format("stayed at {:.0f}%", after);
  return fmt::format("{} from {:.0f}% to {:.0f}%", after < before ? "fell" : "rose", before, after);
}

/// The methods must have been judged on the same words.
std::string Rates(const Profile& profile, const std::vector<Method>& methods) {
  std::vector<std::string> rates;
  for (const Method method : methods) {
    const bool is_best = method == Method::kBest;
    rates.push_back(fmt::format(
        "{} {:.0f}%",
        is_best && profile.whisper ? "the HMMs alone"
                                   : NameOf(method == Method::kRescored ? Method::kBest : method),
        profile.methods.at(is_best ? profile.best : method).errors.Percent()));
  }
  const int words = profile.methods.at(methods[0]).errors.reference_length();
  return fmt::format("over {}: {}", Counted(words, "word"), Join(rates, ", "));
}

/// The words of one recording fail together, so a few recordings must have many.
bool IsTooEarly(const Profile& profile) {
  constexpr int kFewTakes = 8, kLeastWords = 30, kLeastWordsInFewTakes = 100;
  return profile.estimate().words <
         (Size(profile.takes) < kFewTakes ? kLeastWordsInFewTakes : kLeastWords);
}

std::string ErrorsToExpect(const WerEstimate& estimate) {
  if (estimate.errors < 1)
    return fmt::format("up to {:.0f} words in 100 to be wrong", std::max(estimate.high, 2.0F));
  return fmt::format("about {} in 100 to be wrong, and probably from {:.0f} to {:.0f}",
                     Counted(std::lround(estimate.errors), "word"), estimate.low, estimate.high);
}

}  // namespace

std::vector<std::string> SummariseEnrolment(const Profile& profile, int offered) {
  std::vector<std::string> lines;
  if (const TransformForm form = profile.paper.mllr.form; form != TransformForm::kFull) {
    lines.push_back(fmt::format(
        "with so little speech the adaptation is a simpler one ({}); more recordings will help",
        form == TransformForm::kBias ? "one shift" : "a diagonal transform"));
  }
  const std::string enrolled =
      fmt::format("enrolled {}from {} of {}", profile.speaker.empty() ? "" : profile.speaker + ' ',
                  profile.HmmTakes().size(), Counted(offered, "recording"));
  if (profile.HmmTakes().size() == 1) {
    lines.push_back(enrolled +
                    "; one recording allows only a simpler adaptation, and no measure of its gain");
    return lines;
  }
  lines.push_back(enrolled + "; word errors in cross-validation " + Gain(profile));

  lines.push_back("by method, " + Rates(profile, {Method::kBase, Method::kMllr, Method::kMetamodel,
                                                  Method::kWfst, Method::kBest}));
  if (IsWhisperJudged(profile)) {
    lines.push_back("with Whisper, taught on half of the recordings and tried on the others, " +
                    Rates(profile, {Method::kPretrained, Method::kTuned, Method::kRescored}));
  }

  const auto habits = StrongestHabits(profile.habits, profile.model.si_confusions);
  lines.push_back(habits.empty() ? "no confusion stands out from those of typical speakers"
                                 : "strongest confusions: " + Join(habits, "; "));
  lines.push_back(Advice(profile));
  constexpr std::size_t kShown = 3;
  std::vector<std::string> next = WhatToRecordNext(profile);
  next.resize(std::min(next.size(), kShown));
  if (!next.empty()) lines.push_back("to record next: " + Join(MapEach(next, Quoted), ", "));
  return lines;
}

std::string Advice(const Profile& profile) {
  constexpr double kGoodEnough = 12, kPlentyMinutes = 30;
  if (IsTooEarly(profile)) return "it is too early to say how well it will do; please record more";
  const WerEstimate& estimate = profile.estimate();
  const bool is_narrow = !profile.whisper && profile.grammar_is_from_takes;
  return fmt::format("on new sentences like these, expect {}; {}", ErrorsToExpect(estimate),
                     estimate.high < kGoodEnough ? "more recordings would change little"
                     : is_narrow                 ? "a list of phrases, or Whisper, would help most"
                     : profile.minutes() < kPlentyMinutes
                         ? "more recordings would help"
                         : "a list of phrases would now help more than recordings");
}

std::vector<std::string> WhatToRecordNext(const Profile& profile) {
  constexpr int kCount = 10, kMostAgain = 2;
  // With a fixed list of sentences, only those are worth recording.
  const bool is_list = ForbidsPairs(profile.grammar);
  std::vector<std::string> next;
  for (const std::string& text : profile.estimate().hardest) {
    if (is_list || Size(next) < kMostAgain) next.push_back(WrittenSentence(SplitWords(text)));
  }
  if (is_list) return next;
  Reporter silent;
  const auto done =
      MapEach(profile.takes, [](const Take& take) { return Join(take.recording.words, " "); });
  for (std::string& line :
       PromptChooser(LexiconFor("", profile.model, silent))
           .Choose(profile.biasing.phrases, EverydayPrompts(), done, kCount - Size(next)))
    next.push_back(std::move(line));
  return next;
}

}  // namespace meant
