#include "meant/confusion/paper/counts.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <string>
#include <tuple>

#include "meant/base/parallel.h"
#include "meant/base/span.h"

namespace meant {
namespace {

using Kind = MultiPhoneEvent::Kind;

/// The event that the gaps from `begin` up to `end` make, if they make one.
std::optional<MultiPhoneEvent> EventOf(const PhoneAlignment& alignment, int begin, int end) {
  const bool before = begin == 0;
  if (end - begin > MultiPhoneEvent::kLongestRun || (before && end == Size(alignment))) return {};
  const bool deleted = alignment[begin].heard == kNoPhone;
  const Kind deletion = before ? Kind::kDeletedBefore : Kind::kDeletedAfter;
  const Kind insertion = before ? Kind::kInsertedBefore : Kind::kInsertedAfter;
  MultiPhoneEvent event{alignment[before ? end : begin - 1], deleted ? deletion : insertion, {}};
  for (int i = begin; i < end; ++i) {
    const Phone phone = deleted ? alignment[i].intended : alignment[i].heard;
    if (phone == kNoPhone) return {};  // Insertions and deletions mixed.
    event.run.push_back(phone);
  }
  return event;
}

PhoneSet ReadPhones(BinaryReader& in) {
  const std::vector<std::string> names = in.Strings();
  in.Require(Size(names) >= kFirstSpeechPhone &&
                 std::set<std::string>(names.begin(), names.end()).size() == names.size(),
             "its confusions have no proper phone set");
  return PhoneSet({names.begin() + kFirstSpeechPhone, names.end()});
}

bool IsCount(double value) { return std::isfinite(value) && value >= 0; }

}  // namespace

PhonePair MultiPhoneEvent::Phones() const {
  PhonePair phones{{anchor.intended}, {anchor.heard}};
  std::vector<Phone>& longer = is_deletion() ? phones.intended : phones.heard;
  const bool before = kind == Kind::kDeletedBefore || kind == Kind::kInsertedBefore;
  longer.insert(before ? longer.begin() : longer.end(), run.begin(), run.end());
  return phones;
}

bool MultiPhoneEvent::operator<(const MultiPhoneEvent& other) const {
  return std::tie(anchor.intended, anchor.heard, kind, run) <
         std::tie(other.anchor.intended, other.anchor.heard, other.kind, other.run);
}

void ConfusionCounts::Add(const PhoneAlignment& alignment, bool with_events) {
  bool inserted_here = false;
  for (const Confusion& column : alignment) {
    ++pairs(column.intended, column.heard);
    if (column.intended != kNoPhone && !inserted_here) ++pairs(kNoPhone, kNoPhone);
    inserted_here = column.intended == kNoPhone;
  }
  if (!inserted_here) ++pairs(kNoPhone, kNoPhone);

  if (!with_events) return;
  for (int begin = 0, end = 0; begin < Size(alignment); begin = ++end) {
    while (end < Size(alignment) && alignment[end].is_gap()) ++end;
    if (end == begin) continue;
    if (const auto event = EventOf(alignment, begin, end)) ++events[*event];
  }
}

double ConfusionCounts::RowTotal(Phone intended) const {
  return std::accumulate(pairs.Row(intended), pairs.Row(intended) + pairs.cols(), 0.0);
}

void ConfusionCounts::Write(BinaryWriter& out) const {
  out.Strings(phones.intended.names());
  out.Strings(phones.heard.names());
  out.Array(std::vector<double>(pairs.data(), pairs.data() + pairs.size()));
  out.Int(Size(events));
  for (const auto& [event, count] : events) {
    out.Int(event.anchor.intended);
    out.Int(event.anchor.heard);
    out.Int(static_cast<int>(event.kind));
    out.Int(Size(event.run));
    for (const Phone phone : event.run) out.Int(phone);
    out.Float(static_cast<float>(count));
  }
}

ConfusionCounts ConfusionCounts::Read(BinaryReader& in) {
  ConfusionPhones sets;
  sets.intended = ReadPhones(in);
  sets.heard = ReadPhones(in);
  const auto values = in.Array<double>();
  in.Require(values.size() == sets.intended.names().size() * sets.heard.names().size() &&
                 Every(values, IsCount),
             "its confusion counts do not fit their phones");
  ConfusionCounts counts(sets);
  std::copy(values.begin(), values.end(), counts.pairs.data());

  const auto speech = [&](const PhoneSet& set) {
    return in.Int(kFirstSpeechPhone, set.size() - 1);
  };
  for (int left = in.Count(); left > 0; --left) {
    MultiPhoneEvent event{{speech(sets.intended), speech(sets.heard)},
                          static_cast<Kind>(in.Int(0, MultiPhoneEvent::kNumKinds - 1)),
                          {}};
    event.run.resize(in.Int(1, MultiPhoneEvent::kLongestRun));
    for (Phone& phone : event.run) phone = speech(event.is_deletion() ? sets.intended : sets.heard);
    const double count = in.Float();
    in.Require(IsCount(count), "a multi-phone event has an impossible count");
    counts.events[event] = count;
  }
  return counts;
}

std::vector<PhoneAlignment> AlignPairs(const std::vector<PhonePair>& pairs,
                                       const ConfusionPhones& phones, const DoubleMatrix& si,
                                       const CountingOptions& options) {
  const PhoneAligner aligner = options.similarity_alignment && !si.empty()
                                   ? PhoneAligner::BySimilarity(phones, si)
                                   : PhoneAligner::Plain(phones);
  return ParallelMap(Size(pairs), [&](int index) { return aligner.Align(pairs[index]); });
}

ConfusionCounts CountConfusions(const std::vector<PhonePair>& pairs, const ConfusionPhones& phones,
                                const DoubleMatrix& si, const CountingOptions& options) {
  ConfusionCounts counts(phones);
  for (const PhoneAlignment& alignment : AlignPairs(pairs, phones, si, options)) {
    counts.Add(alignment, options.multi_phone_events);
  }
  return counts;
}

}  // namespace meant
