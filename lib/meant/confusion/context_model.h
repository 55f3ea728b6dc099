// Confusions that depend on where a phone stands, estimated from very few counts.
#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/confusion/log_linear.h"
#include "meant/confusion/phone_classes.h"

namespace meant {

/// An intended phone in its word.
struct Site {
  enum class Neighbour { kNone, kVowel, kConsonant };

  Phone intended = kNoPhone;
  /// kNone at the edge of the word.
  Neighbour before = Neighbour::kNone;
  Neighbour after = Neighbour::kNone;

  bool operator<(const Site& other) const {
    return std::tie(intended, before, after) < std::tie(other.intended, other.before, other.after);
  }
};

/// Both are indexed by heard phone.
struct SiteOutcomes {
  /// What the phone is heard as: ε deletes it, and it is never silence.
  std::vector<double> heard;
  /// What follows it: ε for nothing, and silence for a pause inside the word.
  std::vector<double> inserted;
};

/// Expected counts.
using SiteCounts = std::map<Site, SiteOutcomes>;

struct ContextModelOptions {
  /// Off, the site counts only by its phone.
  bool context = true;
  /// Off, no evidence passes between phones that are made alike.
  bool class_sharing = true;
};

/// A log-linear model over the speaker-independent matrix. Its features run from the speaker's
/// overall rate of errors, through articulatory changes (velar to alveolar, loss of voice), to one
/// confusion at one kind of site. Each moves only as far as its counts justify, so a rare site
/// backs off to its phone, a rare phone to its class, and all of them to the matrix.
class ContextModel {
 public:
  /// `si` is P_SI(heard | intended), with no zeros but those of silence.
  ContextModel(const PhoneSet& phones, DoubleMatrix si, const ContextModelOptions& options = {});

  void Train(const SiteCounts& counts);
  SiteOutcomes Probabilities(const Site& site) const;

  int num_phones() const { return si_.rows(); }
  Site::Neighbour AsNeighbour(Phone phone) const;

 private:
  LogLinearModel::Choice Hearing(const Site& site) const;
  LogLinearModel::Choice Inserting(const Site& site) const;

  DoubleMatrix si_;
  std::vector<PhoneFeatures> features_;
  LogLinearModel hearing_;
  LogLinearModel inserting_;
};

}  // namespace meant
