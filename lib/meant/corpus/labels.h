// Words and phones with their times, as NIST's tools, HTK and Praat read them.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace meant {

struct TimedText {
  std::string text;
  double start_seconds;
  double end_seconds;
  std::optional<double> confidence = std::nullopt;
};

/// In order of time, with gaps for silence.
using Tier = std::vector<TimedText>;

/// "id 1 start duration text", and any confidence, for each interval.
std::string FormatCtmLines(const std::string& id, const Tier& tier);

/// A master label file is this line and then its entries.
constexpr const char* kMlfHeader = "#!MLF!#\n";
/// The entry for the label file `name`, such as "take.lab". An interval of `above` is named beside
/// the first of `tier` that lies in it, as words are beside phones.
std::string FormatMlfEntry(const std::string& name, const Tier& tier, const Tier& above = {});

/// Praat's long text form, with a tier "words" and, if `phones` is not null, a tier "phones".
/// It lasts `seconds`, or as long as its intervals if they end later.
std::string FormatTextGrid(double seconds, const Tier& words, const Tier* phones = nullptr);

}  // namespace meant
