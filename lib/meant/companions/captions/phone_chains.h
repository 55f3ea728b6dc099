// Longer models for long phones. The search knows only HMMs of three states, so a long phone is a
// chain of two or three of them, which also sets its least duration.
#pragma once

#include <vector>

#include "meant/graph/graph.h"
#include "meant/search/alignment.h"
#include "meant/search/path.h"

namespace meant {

/// To an HmmSet and the search, each link of a chain is a phone. A phone's first link has the
/// phone's own number, and the other links come after all the phones.
class PhoneChains {
 public:
  static constexpr int kMostLinks = 3;

  PhoneChains() = default;
  /// By phone, from ε on: how many links it has.
  explicit PhoneChains(const std::vector<int>& lengths);
  /// Gives each phone of speech as many links, up to `most_links`, as nearly all of its
  /// occurrences have the time for.
  static PhoneChains FromDurations(const std::vector<Alignment>& alignments, int num_phones,
                                   int most_links);

  int num_phones() const { return Size(links_); }
  /// Counts ε, as HmmSet::num_phones does.
  int num_links() const { return Size(owners_); }
  const std::vector<Phone>& Links(Phone phone) const { return links_[phone]; }
  Phone Owner(Phone link) const { return owners_[link]; }

  /// The same paths and costs, reading links where `graph` reads phones.
  StaticGraph Expand(const StaticGraph& graph) const;
  /// From phones to links. A long phone's frames are spread evenly over its states.
  Alignment Expand(const Alignment& alignment) const;
  /// From the links of a path to its phones.
  std::vector<TimedPhone> Join(const std::vector<TimedPhone>& links) const;

  void Write(BinaryWriter& out) const;
  static PhoneChains Read(BinaryReader& in, int num_phones);

 private:
  std::vector<std::vector<Phone>> links_;
  std::vector<Phone> owners_;
};

}  // namespace meant
