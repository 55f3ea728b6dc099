#include "meant/report/experiment_page.h"

#include <fmt/core.h>

#include <cmath>

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/report/comparison.h"
#include "meant/report/plot.h"
#include "meant/report/samples.h"
#include "meant/report/speaker_page.h"
#include "meant/score/significance.h"

namespace meant {
namespace {

constexpr const char* kAccuracy = "word accuracy (%)";
constexpr PerMethod<const char*> kMethodMeanings{
    {"the model with no adaptation", "after MLLR adaptation to the speaker",
     "heard phones corrected by the speaker’s metamodels",
     "heard phones corrected by the speaker’s confusion transducer",
     "the HMMs, adapted to the speaker in every way",
     "the pretrained models as they come, with no grammar",
     "the pretrained models with the speaker’s adapters, with no grammar",
     "their sentences, corrected and rescored",
     "the system that enrolment chose by cross-validation"}};

double Accuracy(const ErrorCounts& errors) { return 100 - errors.Percent(); }
Series SeriesOf(Method method) {
  // The first five styles are for the methods that every run has.
  return {NameOf(method), static_cast<int>(method == Method::kBest ? Method::kPersonal : method)};
}
std::string Anchor(int speaker) { return fmt::format("speaker-{}", speaker + 1); }

std::string Caption(const SpeakerGroup& group) {
  return fmt::format("{} ({})",
                     group.name == "all"   ? "All"
                     : group.name == "low" ? "Low intelligibility"
                                           : "High intelligibility",
                     Counted(group.members.size(), "speaker"));
}

Html Summary(const Experiment& experiment) {
  Html html, meanings;
  for (const std::string& note : experiment.notes) html += Tag("p", "note", note);
  for (const Method method : experiment.methods) {
    meanings += Tag("dt", NameOf(method)) + Tag("dd", kMethodMeanings[method]);
  }
  html += IntervalTable(experiment).ToHtml() + Tag("dl", meanings);
  for (const std::string& measure : experiment.measures) html += Tag("p", measure);
  for (const std::string& credit : experiment.credits) html += Tag("p", "aside", credit);
  return html;
}

Html EnrolmentSection(const Experiment& experiment) {
  std::vector<Plot> plots;
  Html groups;
  for (const SpeakerGroup& group : experiment.groups) {
    Plot plot{Caption(group), "enrolment recordings", kAccuracy};
    const auto pooled = PoolByEnrolment(experiment, group);
    for (const Method method : experiment.methods) {
      Series& series = plot.series.emplace_back(SeriesOf(method));
      for (const auto& [size, errors] : pooled) {
        if (IsWhole(errors, method))
          series.points.push_back({static_cast<double>(size), Accuracy(errors[method])});
      }
    }
    plots.push_back(plot);
    if (&group == &experiment.groups.front()) continue;
    std::vector<std::string> names;
    for (const int member : group.members) names.push_back(experiment.speakers[member].name);
    groups += fmt::format(" In the {} group: {}.", group.name, Join(names, ", "));
  }
  Html html =
      Tag("h2", "Accuracy against enrolment") + DrawPlots(plots) +
      Tag("p", "aside",
          "Accuracy is 100% less the word error rate (WER), over all the group’s words. A "
          "speaker who lacks a size counts with their next smaller one, so every point of a "
          "line is of the same test recordings.");
  if (plots.size() > 1) html += Tag("p", "aside", experiment.grouping + groups);
  return html + EnrolmentTable(experiment).ToHtml();
}

/// Of all speakers, against their mean.
Html MinutesSection(const Experiment& experiment) {
  Plot plot{Caption(experiment.groups.front()), "minutes of enrolment", "word errors (%)"};
  for (const Method method : experiment.methods) plot.series.push_back(SeriesOf(method));
  for (const auto& [size, errors] : PoolByEnrolment(experiment, experiment.groups.front())) {
    double minutes = 0;
    for (const SpeakerResults& speaker : experiment.speakers) {
      if (speaker.minutes.size() < speaker.by_enrolment.size()) return {};
      minutes += std::prev(speaker.minutes.upper_bound(size))->second / Size(experiment.speakers);
    }
    for (int n = 0; n < Size(plot.series); ++n) {
      if (const Method method = experiment.methods[n]; IsWhole(errors, method))
        plot.series[n].points.push_back({std::round(10 * minutes) / 10, errors[method].Percent()});
    }
  }
  return Tag("h2", "Errors against minutes") + DrawPlots({plot});
}

Html LambdaSection(const Experiment& experiment) {
  std::vector<Plot> plots;
  Table table{"Word errors (%) of wfst by λ", {"speakers"}};
  for (const SpeakerGroup& group : experiment.groups) {
    Series wfst = SeriesOf(Method::kWfst), mllr = SeriesOf(Method::kMllr);
    const ErrorCounts rival = PoolByEnrolment(experiment, group).rbegin()->second[Method::kMllr];
    const auto pooled = PoolByLambda(experiment, group);
    table.rows.push_back({group.name});
    for (const auto& [lambda, overall] : PoolByLambda(experiment, experiment.groups.front())) {
      if (plots.empty()) table.header.push_back(fmt::format("{:g}", lambda));
      table.rows.back().push_back(Fixed(pooled.at(lambda).Percent()));
      wfst.points.push_back({lambda, Accuracy(pooled.at(lambda))});
      mllr.points.push_back({lambda, Accuracy(rival)});
    }
    if (wfst.points.empty()) return {};
    plots.push_back({Caption(group), "λ", kAccuracy, {wfst}});
    if (experiment.Has(Method::kMllr)) plots.back().series.push_back(mllr);
  }
  return Tag("h2", "Accuracy against λ") + DrawPlots(plots) +
         Tag("p", "aside",
             "λ is the weight of typical speakers’ confusions against the speaker’s own, here at "
             "the largest enrolment. These test results did not choose the λ used elsewhere.") +
         table.ToHtml();
}

Html SignificanceSection(const Experiment& experiment) {
  const Table table = SignificanceTable(experiment);
  if (table.rows.empty()) return {};
  return Tag("h2", "Differences between methods") + table.ToHtml() +
         Tag("p", "aside",
             "A negative change, in points of WER, favours the first method. The p-values are "
             "two-sided, from the matched-pairs sentence-segment test, and are not corrected for "
             "the number of comparisons; below about 50 segments they are rough. Intervals come "
             "from a bootstrap over test recordings. Both speak of these speakers, not of others.");
}

Html ClinicalSection(const Experiment& experiment) {
  Table table{"Correlation of accuracy with the clinical score",
              {"method", "speakers", "Pearson’s r", "95% interval", "Spearman’s ρ"}};
  std::vector<Plot> plots;
  for (const Method method : experiment.methods) {
    Series series = SeriesOf(method);
    std::vector<double> scores, accuracies;
    for (const SpeakerResults& speaker : experiment.speakers) {
      const ErrorCounts errors = speaker.largest()[method].Total();
      if (!speaker.clinical_score || errors.reference_length() == 0) continue;
      scores.push_back(*speaker.clinical_score);
      accuracies.push_back(Accuracy(errors));
      series.points.push_back({scores.back(), accuracies.back()});
    }
    if (scores.empty()) return {};
    plots.push_back({NameOf(method), "clinical score", kAccuracy, {series}, false});
    const std::optional<Correlation> found = Correlate(scores, accuracies);
    table.rows.push_back({NameOf(method), std::to_string(scores.size()),
                          found ? Fixed(found->pearson, 2) : "-",
                          found ? FormatInterval(found->pearson_interval, 2) : "-",
                          found ? Fixed(found->spearman, 2) : "-"});
  }
  return Tag("h2", "Clinical intelligibility") + table.ToHtml() +
         Tag("p", "aside",
             "Each point is a speaker at their largest enrolment. A correlation needs three "
             "speakers, and both figures to vary.") +
         DrawPlots(plots);
}

Html SpeakerSections(const Experiment& experiment) {
  Html links, sections;
  for (int i = 0; i < Size(experiment.speakers); ++i) {
    const SpeakerResults& speaker = experiment.speakers[i];
    links += Element("a", {{"href", '#' + Anchor(i)}}, speaker.name);
    Html section = Tag("h2", "Speaker " + speaker.name);
    if (!speaker.profile_path.empty())
      section += ConfusionSection(Profile::Load(speaker.profile_path));
    sections += Element("section", {{"id", Anchor(i)}, {"class", "sheet"}},
                        section + SampleSection(experiment, speaker));
  }
  return Tag("h2", "Speakers") + SpeakerTable(experiment).ToHtml() + Tag("nav", links) + sections;
}

}  // namespace

std::string ExperimentPage(const Experiment& experiment) {
  return Page(experiment.title, Summary(experiment) + EnrolmentSection(experiment) +
                                    MinutesSection(experiment) + LambdaSection(experiment) +
                                    SignificanceSection(experiment) + ClinicalSection(experiment) +
                                    SpeakerSections(experiment));
}

}  // namespace meant
