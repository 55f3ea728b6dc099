#include "meant/report/speaker_page.h"

#include <fmt/core.h>

#include "meant/base/text.h"
#include "meant/report/enrolment_summary.h"
#include "meant/report/heat_map.h"
#include "meant/report/speech_habits.h"
#include "meant/report/table.h"

namespace meant {
namespace {

Html HabitList(const std::vector<SpeechHabit>& habits, const PhoneSet& phones) {
  if (habits.empty()) return Tag("p", "No confusion stands out from those of typical speakers.");
  Html items;
  for (const SpeechHabit& habit : habits) items += Tag("li", Describe(habit, phones));
  return Tag("ol", items) + Tag("p", "aside",
                                "Strongest first. This is what the recognisers heard in the "
                                "enrolment; it is no clinical assessment.");
}

Html Adaptation(const Profile& profile) {
  if (!profile.hmms) {
    return Tag("p", fmt::format("An adapter for {}, from {}.", NamesOf(profile.pretrained),
                                Counted(profile.LearntTakes().size(), "recording")));
  }
  const HmmSystem& hmms = *profile.hmms;
  const MllrResult& mllr = hmms.paper.mllr;
  const char* form = mllr.form == TransformForm::kFull   ? "full"
                     : mllr.form == TransformForm::kBias ? "bias only"
                                                         : "diagonal";
  Html html =
      Tag("p", fmt::format("{} ({}), from {}.", Counted(mllr.num_transforms, "MLLR transform"),
                           form, Counted(hmms.LearntTakes().size(), "recording")));
  if (const auto lambda = hmms.paper.options.si_weight) {
    html += Tag(
        "p",
        fmt::format("Typical speakers’ confusions have the weight λ\u00a0=\u00a0{:.3g}.", *lambda));
  }
  return html;
}

Html Methods(const Profile& profile) {
  Table table{"Word errors in cross-validation, and the weights chosen",
              {"method", "WER (%)", "errors", "words", "acoustic scale α", "confusion scale κ",
               "word penalty"}};
  bool is_judged = false;
  for (const Method method : kMethods) {
    const std::optional<ErrorCounts> errors = profile.ErrorsOf(method);
    if (!errors) continue;
    is_judged |= errors->reference_length() > 0;
    const Method runs = profile.Runs(method);
    auto& row = table.rows.emplace_back();
    row = {NameOf(method) + (runs == method || runs == Method::kPersonal || NeedsPretrained(runs)
                                 ? ""
                                 : " (" + NameOf(runs) + ")"),
           errors->reference_length() > 0 ? Fixed(errors->Percent()) : "-",
           std::to_string(errors->errors()), std::to_string(errors->reference_length())};
    if (profile.hmms && !NeedsPretrained(runs)) {
      const Tuning& tuning = profile.hmms->methods.at(runs).tuning;
      const bool has_confusions = runs == Method::kPersonal
                                      ? profile.hmms->personal.confusions.has_value()
                                      : runs == Method::kMetamodel || runs == Method::kWfst;
      row.insert(row.end(), {Fixed(tuning.acoustic_scale, 3),
                             has_confusions ? Fixed(tuning.confusion_scale, 2) : "-",
                             Fixed(tuning.word_penalty)});
    }
    row.resize(table.header.size(), "-");
  }
  return table.ToHtml() +
         Tag("p", "aside",
             is_judged
                 ? "Each recording was recognised after adapting to others. The same folds chose "
                   "the weights, so new speech may fare a little worse."
                 : "There are too few recordings for cross-validation.");
}

}  // namespace

Html ConfusionSection(const Profile& profile) {
  const ConfusionCounts& counts = profile.habits;
  const std::vector<SpeechHabit> habits = FindSpeechHabits(profile);
  return Tag("div", "beside",
             Tag("figure", "map",
                 DrawHeatMap(counts, MapEach(habits, [](auto& each) { return each.habit; }))) +
                 Tag("div", Tag("h3", "Main habits") + HabitList(habits, counts.phones.intended) +
                                Tag("h3", "Adaptation") + Adaptation(profile)));
}

std::string SpeakerPage(const Profile& profile) {
  return Page(profile.speaker.empty() ? "Speaker profile" : "Profile of " + profile.speaker,
              Tag("p", "note", "For this speaker: " + Advice(profile) + '.') +
                  Tag("h2", "Confusions") + ConfusionSection(profile) + Tag("h2", "Methods") +
                  Methods(profile));
}

}  // namespace meant
