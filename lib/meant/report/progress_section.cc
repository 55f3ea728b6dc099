#include "meant/report/progress_section.h"

#include <fmt/chrono.h>

#include <cmath>
#include <ctime>

#include "meant/base/text.h"
#include "meant/report/plot.h"
#include "meant/report/table.h"

namespace meant {
namespace {

using Stretch = Span<const FirstTry>;

std::tm LocalTimeOf(const FirstTry& tried) {
  return fmt::localtime(std::time_t{60} * tried.minute);
}

int DayOf(const FirstTry& tried) {
  constexpr int kMinutesPerDay = 24 * 60;
  return static_cast<int>((tried.minute + LocalTimeOf(tried).tm_gmtoff / 60) / kMinutesPerDay);
}

/// With enough words in each for its rate to say something, and few enough to plot. With `by_day`,
/// no day is divided.
std::vector<Stretch> StretchesOf(Stretch all, bool by_day) {
  constexpr int kLeastWords = 40, kMostStretches = 12;
  const int least = std::max(kLeastWords, ErrorsOf(all).reference_length() / kMostStretches);
  std::vector<Stretch> stretches;
  for (std::size_t first = 0, end = 1; end <= all.size(); ++end) {
    const Stretch stretch(&all[first], end - first);
    const bool may_end = end == all.size() || !by_day || DayOf(all[end]) != DayOf(all[end - 1]);
    if (may_end && ErrorsOf(stretch).reference_length() >= least) {
      stretches.push_back(stretch);
      first = end;
    } else if (end == all.size() && !stretches.empty()) {
      stretches.back() = {stretches.back().data(), stretches.back().size() + stretch.size()};
    }
  }
  return stretches;
}

}  // namespace

Html ProgressSection(const History& history, const Catalogue& t) {
  const std::vector<FirstTry>& tries = history.tries;
  const bool by_day = StretchesOf(tries, /*by_day=*/true).size() > 1;
  const std::vector<Stretch> stretches = StretchesOf(tries, by_day);
  const Html method = Tag("p", t("Each sentence that you keep is recognised before meant learns "
                                 "from it, so it is a fair test."));
  if (stretches.size() < 2) {
    return method +
           Tag("p", t("There is {n} such sentence so far.|There are {n} such sentences so far.",
                      {{"n", std::to_string(tries.size())}}) +
                        ' ' + t("Progress will show here after about 100 words."));
  }
  constexpr int kSolid = 3;
  Series errors{"", kSolid}, pace{"", kSolid};
  Table table{t("The same in figures"),
              {t("up to"), t("sentences"), t("words wrong in 100"), t("words a minute")}};
  for (const Stretch& each : stretches) {
    const FirstTry& last = each[each.size() - 1];
    const auto x =
        static_cast<double>(by_day ? DayOf(last) - DayOf(tries[0]) + 1 : &last - tries.data() + 1);
    const double wrong = std::min(ErrorsOf(each).Percent(), 100.0), rate = WordsPerMinute(each);
    errors.points.push_back({x, wrong});
    if (rate > 0) pace.points.push_back({x, rate});
    table.rows.push_back({fmt::format("{:%Y-%m-%d}", LocalTimeOf(last)),
                          std::to_string(each.size()), Fixed(wrong, 0),
                          rate > 0 ? Fixed(rate, 0) : "-"});
  }
  const std::string across = by_day ? t("day") : t("sentences so far");
  const auto draw = [&](const std::string& caption, const std::string& unit, const Series& series) {
    return series.points.empty()
               ? Html()
               : DrawPlots(
                     {{caption, across, unit, {series}, /*joined=*/true, /*from_zero=*/true}});
  };
  return method +
         Tag("div", "panels",
             draw(t("Mistakes"), t("words wrong in 100"), errors) +
                 draw(t("Speaking rate"), t("words a minute"), pace)) +
         Tag("details", Tag("summary", t("Show the figures")) + table.ToHtml()) +
         Tag("p", "aside",
             t("This leaves out every sentence that you did not confirm or correct, such as one "
               "that you gave up on, and any whose text did not fit its sound. A mistake that you "
               "let stand counts as right. Sentences that you often say are easier, and phrases "
               "that you list on the page are not used in this test. The rate counts only "
               "sentences of three words or more, without their long pauses."));
}

}  // namespace meant
