#include "meant/report/enrolment_summary.h"

#include <fmt/core.h>

#include "meant/base/text.h"
#include "meant/confusion/habits.h"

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
  return lines;
}

}  // namespace meant
