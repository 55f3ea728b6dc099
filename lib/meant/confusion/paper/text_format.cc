#include "meant/confusion/paper/text_format.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"

namespace meant {
namespace {

constexpr int kVersion = 1;
constexpr std::string_view kCountsTitle = "meant-confusion-counts";
constexpr std::string_view kModelTitle = "meant-confusion-model";
/// In the order of MultiPhoneEvent::Kind.
constexpr std::array<std::string_view, MultiPhoneEvent::kNumKinds> kEventKeywords{
    "deleted-after", "inserted-after", "deleted-before", "inserted-before"};
/// Lets a model be typed with a few decimals.
constexpr double kRowSumTolerance = 0.01;

std::string Format(std::string_view title, const ConfusionPhones& phones, const DoubleMatrix& pairs,
                   const std::map<MultiPhoneEvent, double>& events) {
  const auto speech = [](const PhoneSet& set) {
    return Join({set.names().begin() + kFirstSpeechPhone, set.names().end()}, " ");
  };
  const auto entry = [&](std::string_view keyword, Confusion cell, double value) {
    return fmt::format("{} {} {} {}", keyword, phones.intended.Name(cell.intended),
                       phones.heard.Name(cell.heard), value);
  };
  std::string text = fmt::format("{} {}\nintended {}\nheard {}\n", title, kVersion,
                                 speech(phones.intended), speech(phones.heard));
  for (Phone intended = 0; intended < pairs.rows(); ++intended) {
    for (Phone heard = 0; heard < pairs.cols(); ++heard) {
      if (intended == kSilence || pairs(intended, heard) == 0) continue;
      text += entry("pair", {intended, heard}, pairs(intended, heard)) + '\n';
    }
  }
  for (const auto& [event, value] : events) {
    text += entry(kEventKeywords[static_cast<int>(event.kind)], event.anchor, value);
    const PhoneSet& set = event.is_deletion() ? phones.intended : phones.heard;
    for (const Phone phone : event.run) text += ' ' + set.Name(phone);
    text += '\n';
  }
  return text;
}

bool NextEntry(TextReader& in) {
  while (in.Next()) {
    if (!StartsWith(in.line(), "#")) return true;
  }
  return false;
}

void ReadTitle(TextReader& in, std::string_view title) {
  if (!NextEntry(in)) throw InputError(in.path(), "the file is empty");
  if (in.fields()[0] != title) {
    in.Fail(fmt::format("expected \"{} {}\", but found {}", title, kVersion, Quoted(in.line())));
  }
  if (in.Number(1, "a format version") != kVersion) {
    in.Fail(fmt::format("this is format {}, and this meant reads format {}", in.From(1), kVersion));
  }
}

PhoneSet ReadPhoneList(TextReader& in, std::string_view keyword) {
  const std::string expected = fmt::format("expected \"{}\" and a list of phones", keyword);
  if (!NextEntry(in)) throw InputError(in.path(), "the file ends early; " + expected);
  if (in.fields()[0] != keyword || in.fields().size() < 2) in.Fail(expected);
  const std::vector<std::string> names(in.fields().begin() + 1, in.fields().end());
  if (Size(names) > ConfusionPhones::kMostPhones) in.Fail("these are too many for phones");
  std::set<std::string> seen;
  for (const std::string& name : names) {
    if (PhoneSet().Find(name)) in.Fail(Quoted(name) + " is always there, and must not be listed");
    if (!seen.insert(name).second) in.Fail(Quoted(name) + " is listed twice");
  }
  return PhoneSet(names);
}

Phone ReadPhone(const TextReader& in, int field, const PhoneSet& set, bool may_be_empty) {
  const std::string_view name = in.fields()[field];
  const std::optional<Phone> phone = set.Find(name);
  if (phone == kSilence) in.Fail("silence takes no part in confusions");
  if (phone == kNoPhone && !may_be_empty) in.Fail("a multi-phone event cannot hold <eps>");
  if (!phone) in.Fail(Quoted(name) + " is not in the list of phones at the top");
  return *phone;
}

MultiPhoneEvent ReadEvent(const TextReader& in, Confusion anchor, const ConfusionPhones& phones) {
  const auto* keyword = std::find(kEventKeywords.begin(), kEventKeywords.end(), in.fields()[0]);
  if (keyword == kEventKeywords.end()) {
    in.Fail(Quoted(in.fields()[0]) +
            " is none of pair, deleted-after, inserted-after, deleted-before and inserted-before");
  }
  MultiPhoneEvent event{
      anchor, static_cast<MultiPhoneEvent::Kind>(keyword - kEventKeywords.begin()), {}};
  for (int field = 4; field < Size(in.fields()); ++field) {
    event.run.push_back(
        ReadPhone(in, field, event.is_deletion() ? phones.intended : phones.heard, false));
  }
  if (event.run.empty() || Size(event.run) > MultiPhoneEvent::kLongestRun) {
    in.Fail(fmt::format("expected 1 to {} phones after the number", MultiPhoneEvent::kLongestRun));
  }
  return event;
}

/// Both kinds of file have the shape of counts.
ConfusionCounts Parse(const std::string& path, std::string_view title) {
  constexpr double kLargestValue = 1e15;
  TextReader in(path);
  ReadTitle(in, title);
  ConfusionPhones phones;
  phones.intended = ReadPhoneList(in, "intended");
  phones.heard = ReadPhoneList(in, "heard");
  ConfusionCounts table(phones);
  while (NextEntry(in)) {
    const bool is_pair = in.fields()[0] == "pair";
    if (in.fields().size() < 4 || (is_pair && in.fields().size() > 4)) {
      in.Fail("expected a keyword, an intended phone, a heard phone and a number");
    }
    const Confusion cell{ReadPhone(in, 1, phones.intended, is_pair),
                         ReadPhone(in, 2, phones.heard, is_pair)};
    const double value = in.Number(3, "a count or a probability");
    if (value < 0 || value > kLargestValue) in.Fail(Quoted(in.fields()[3]) + " is out of range");
    double& place = is_pair ? table.pairs(cell.intended, cell.heard)
                            : table.events[ReadEvent(in, cell, phones)];
    if (place != 0) in.Fail("this confusion has been given already");
    place = value;
  }
  return table;
}

}  // namespace

std::string ToText(const ConfusionCounts& counts) {
  return Format(kCountsTitle, counts.phones, counts.pairs, counts.events);
}

std::string ToText(const ConfusionModel& model) {
  return Format(kModelTitle, model.phones, model.matrix, model.event_shares);
}

ConfusionCounts ReadConfusionCounts(const std::string& path) { return Parse(path, kCountsTitle); }

ConfusionModel ReadConfusionModel(const std::string& path) {
  ConfusionCounts table = Parse(path, kModelTitle);
  const ConfusionPhones& phones = table.phones;
  table.pairs(kSilence, kSilence) = 1;
  for (Phone intended = 0; intended < phones.intended.size(); ++intended) {
    if (std::abs(table.RowTotal(intended) - 1) <= kRowSumTolerance) continue;
    throw InputError(path, fmt::format("the probabilities for intended {} sum to {:.4g}, not 1",
                                       phones.intended.Name(intended), table.RowTotal(intended)));
  }
  DoubleMatrix taken = phones.ZeroMatrix();
  for (const auto& [event, share] : table.events) {
    const auto [intended, heard] = event.anchor;
    taken(intended, heard) += share;
    if (taken(intended, heard) < 1) continue;
    throw InputError(path, fmt::format("the shares of the events beside {} {} must sum to under 1",
                                       phones.intended.Name(intended), phones.heard.Name(heard)));
  }
  return {phones, table.pairs, table.events};
}

}  // namespace meant
