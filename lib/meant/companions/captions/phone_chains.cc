#include "meant/companions/captions/phone_chains.h"

#include <algorithm>
#include <numeric>

#include "meant/graph/word_position.h"

namespace meant {
namespace {

int Duration(const AlignedPhone& aligned) {
  return std::accumulate(aligned.frames.begin(), aligned.frames.end(), 0);
}

}  // namespace

PhoneChains::PhoneChains(const std::vector<int>& lengths)
    : links_(lengths.size()), owners_(lengths.size()) {
  for (Phone phone = 0; phone < num_phones(); ++phone) {
    owners_[phone] = phone;
    links_[phone] = {phone};
    while (Size(links_[phone]) < lengths[phone]) {
      links_[phone].push_back(num_links());
      owners_.push_back(phone);
    }
  }
}

PhoneChains PhoneChains::FromDurations(const std::vector<Alignment>& alignments, int num_phones,
                                       int most_links) {
  // One occurrence in this many may be too short for its chain.
  constexpr int kRarity = 10;
  std::vector<std::vector<int>> durations(num_phones);
  for (const Alignment& alignment : alignments) {
    for (const AlignedPhone& aligned : alignment)
      durations[aligned.phone].push_back(Duration(aligned));
  }
  std::vector<int> lengths(num_phones, 1);
  for (Phone phone = kFirstSpeechPhone; phone < num_phones; ++phone) {
    std::vector<int>& own = durations[phone];
    if (Size(own) < kRarity) continue;
    std::sort(own.begin(), own.end());
    lengths[phone] = std::clamp(own[Size(own) / kRarity] / kHmmStates, 1, most_links);
  }
  return PhoneChains(lengths);
}

StaticGraph PhoneChains::Expand(const StaticGraph& graph) const {
  GraphBuilder expanded(graph.final_costs());
  for (StateId state = 0; state < graph.num_states(); ++state) {
    for (const Arc& arc : graph.Arcs(state)) {
      StateId from = state;
      const std::vector<Phone>& links = links_[PhoneOf(arc.input, num_phones())];
      for (const Phone link : links) {
        const bool first = link == links.front();
        const StateId to = link == links.back() ? arc.next : expanded.AddState();
        expanded.AddArc(from, {link, first ? arc.output : kEpsilon, first ? arc.cost : 0, to});
        from = to;
      }
    }
  }
  return expanded.Build();
}

Alignment PhoneChains::Expand(const Alignment& alignment) const {
  Alignment expanded;
  for (const AlignedPhone& aligned : alignment) {
    const std::vector<Phone>& links = links_[aligned.phone];
    if (Size(links) == 1) {
      expanded.push_back(aligned);
      continue;
    }
    const int frames = Duration(aligned), states = kHmmStates * Size(links);
    for (int n = 0; n < states; ++n) {
      if (n % kHmmStates == 0) expanded.push_back({links[n / kHmmStates], {}});
      expanded.back().frames[n % kHmmStates] = (n + 1) * frames / states - n * frames / states;
    }
  }
  return expanded;
}

std::vector<TimedPhone> PhoneChains::Join(const std::vector<TimedPhone>& links) const {
  std::vector<TimedPhone> phones;
  for (const TimedPhone& link : links) {
    if (link.phone < num_phones()) phones.push_back(link);
    phones.back().end = link.end;
  }
  return phones;
}

void PhoneChains::Write(BinaryWriter& out) const {
  for (const std::vector<Phone>& links : links_) out.Int(Size(links));
}

PhoneChains PhoneChains::Read(BinaryReader& in, int num_phones) {
  std::vector<int> lengths(num_phones);
  for (Phone phone = 0; phone < num_phones; ++phone)
    lengths[phone] = in.Int(1, phone == kNoPhone ? 1 : kMostLinks);
  return PhoneChains(lengths);
}

}  // namespace meant
