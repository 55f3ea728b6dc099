#include "meant/corpus/labels.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "meant/base/text.h"

namespace meant {
namespace {

/// Times are compared as whole numbers of HTK's unit, 100 ns, so that rounding opens no gaps.
constexpr double kTicksPerSecond = 1e7;
long long Ticks(double seconds) { return std::llround(seconds * kTicksPerSecond); }

/// Puts `escape` before each of the characters `special`.
std::string Escaped(const std::string& text, std::string_view special, char escape) {
  std::string escaped;
  for (const char c : text) {
    if (special.find(c) != std::string_view::npos) escaped += escape;
    escaped += c;
  }
  return escaped;
}

std::string HtkQuoted(const std::string& text) { return '"' + Escaped(text, "\"\\", '\\') + '"'; }

/// HTK would take a bare number for a score, and a leading apostrophe for a quote.
std::string HtkName(const std::string& text) {
  const bool plain = !ParseDouble(text) && !StartsWith(text, "'") &&
                     text.find_first_of("\"\\") == std::string::npos;
  return plain ? text : HtkQuoted(text);
}

/// Praat wants intervals that fill the whole time, with none that lasts no time.
std::string FormatIntervalTier(int number, const char* name, const Tier& tier, long long last) {
  std::string intervals;
  int count = 0;
  long long reached = 0;
  const auto extend = [&](long long end, const std::string& text) {
    if (end <= reached) return;
    intervals += fmt::format(
        "        intervals [{}]:\n"
        "            xmin = {}\n"
        "            xmax = {}\n"
        "            text = \"{}\"\n",
        ++count, reached / kTicksPerSecond, end / kTicksPerSecond, Escaped(text, "\"", '"'));
    reached = end;
  };
  for (const TimedText& interval : tier) {
    extend(Ticks(interval.start_seconds), "");
    extend(std::max(Ticks(interval.end_seconds), reached + 1), interval.text);
  }
  extend(last, "");
  return fmt::format(
      "    item [{}]:\n"
      "        class = \"IntervalTier\"\n"
      "        name = \"{}\"\n"
      "        xmin = 0\n"
      "        xmax = {}\n"
      "        intervals: size = {}\n{}",
      number, name, reached / kTicksPerSecond, count, intervals);
}

}  // namespace

std::string FormatCtmLines(const std::string& id, const Tier& tier) {
  std::string lines;
  for (const auto& [text, start, end, confidence] : tier) {
    lines += fmt::format("{} 1 {:.2f} {:.2f} {}", id, start, end - start, text);
    lines += confidence ? fmt::format(" {:.4f}\n", *confidence) : "\n";
  }
  return lines;
}

std::string FormatMlfEntry(const std::string& name, const Tier& tier, const Tier& above) {
  std::string lines = HtkQuoted("*/" + name) + '\n';
  auto next = above.begin();
  for (const auto& [text, start, end, confidence] : tier) {
    lines += fmt::format("{} {} {}", Ticks(start), Ticks(end), HtkName(text));
    if (confidence) lines += fmt::format(" {:.4f}", *confidence);
    for (; next != above.end() && Ticks(next->start_seconds) <= Ticks(start); ++next) {
      if (Ticks(next->end_seconds) > Ticks(start)) lines += ' ' + HtkName(next->text);
    }
    lines += '\n';
  }
  return lines + ".\n";
}

std::string FormatTextGrid(double seconds, const Tier& words, const Tier* phones) {
  long long last = std::max(Ticks(seconds), 1LL);
  for (const Tier* tier : {&words, phones}) {
    if (tier != nullptr && !tier->empty()) last = std::max(last, Ticks(tier->back().end_seconds));
  }
  return fmt::format(
      "File type = \"ooTextFile\"\n"
      "Object class = \"TextGrid\"\n\n"
      "xmin = 0\n"
      "xmax = {}\n"
      "tiers? <exists>\n"
      "size = {}\n"
      "item []:\n{}{}",
      last / kTicksPerSecond, phones == nullptr ? 1 : 2,
      FormatIntervalTier(1, "words", words, last),
      phones == nullptr ? "" : FormatIntervalTier(2, "phones", *phones, last));
}

}  // namespace meant
