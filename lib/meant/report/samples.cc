#include "meant/report/samples.h"

#include <fmt/core.h>

#include <algorithm>

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/score/significance.h"

namespace meant {
namespace {

Html MarkErrors(const std::vector<std::string>& said, const std::vector<std::string>& answer) {
  Html html;
  for (const Edit& edit : AlignWords(said, answer)) {
    const std::string word = edit.is_deletion() ? "[…]" : answer[edit.hypothesis];
    const bool right = !edit.is_deletion() && !edit.is_insertion() && word == said[edit.reference];
    html += (right ? Html(word) : Tag("mark", word)) + " ";
  }
  return html;
}

Html Sample(const Experiment& experiment, const SpeakerResults& speaker, int index,
            const char* rank) {
  const auto line = [](const char* label, const Html& text) {
    return Tag("dt", label) + Tag("dd", text);
  };
  const auto answer = [&](Method method) {
    return MarkErrors(speaker.said[index], speaker.largest()[method].words[index]);
  };
  Html lines =
      line(rank, Tag("b", speaker.ids[index])) + line("said", Join(speaker.said[index], " "));
  if (const auto heard = speaker.heard.find(speaker.ids[index]); heard != speaker.heard.end()) {
    lines += line("heard", heard->second);
  }
  lines += line("mllr", answer(Method::kMllr)) + line("corrected, wfst", answer(Method::kWfst));
  if (experiment.Has(Method::kBest)) lines += line("best", answer(Method::kBest));
  return Tag("dl", lines);
}

}  // namespace

Html SampleSection(const Experiment& experiment, const SpeakerResults& speaker) {
  if (!experiment.Has(Method::kMllr) || !experiment.Has(Method::kWfst)) return {};
  const int count = Size(speaker.ids);
  std::vector<std::pair<int, int>> ranked;
  int better = 0, worse = 0;
  for (int i = 0; i < count; ++i) {
    const int change = speaker.largest()[Method::kWfst].errors[i].errors() -
                       speaker.largest()[Method::kMllr].errors[i].errors();
    ranked.emplace_back(change, i);
    if (change != 0) ++(change < 0 ? better : worse);
  }
  std::sort(ranked.begin(), ranked.end());

  Html html =
      Tag("h3", "Sample sentences") +
      Tag("p", "aside",
          fmt::format("Of {}, wfst has fewer errors than mllr in {} and more in {}. Ranked by "
                      "that gain, these are the first, the middle and the last. Errors are "
                      "underlined, and […] is a word left out.",
                      Counted(count, "test recording"), better, worse)) +
      Sample(experiment, speaker, ranked.front().second, "most gain");
  if (count > 2) html += Sample(experiment, speaker, ranked[count / 2].second, "median");
  if (count > 1) html += Sample(experiment, speaker, ranked.back().second, "least gain");
  return html;
}

}  // namespace meant
