// Our model of a speaker's confusions, for the HMMs and for any other recogniser.
#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/confusion/edit/likeness.h"
#include "meant/confusion/edit/log_linear.h"

namespace meant {

/// An intended phone in its word; or the gap after one, where phones may be inserted.
struct Site {
  /// kNone at the edge of the word, and kSome for a phone of which no more is known.
  enum class Neighbour { kNone, kVowel, kConsonant, kSome };

  /// For a gap, kNoPhone if it is not known.
  Phone intended = kNoPhone;
  Neighbour before = Neighbour::kNone;
  Neighbour after = Neighbour::kNone;

  bool operator<(const Site& other) const {
    return std::tie(intended, before, after) < std::tie(other.intended, other.before, other.after);
  }
};

/// Expected counts, by heard phone.
struct SiteCounts {
  using Table = std::map<Site, std::vector<double>>;
  Table heard;
  Table inserted;
};

struct EditModelOptions {
  /// Off, the site counts only by its phone.
  bool context = true;
  /// Off, no evidence passes between phones that are made alike.
  bool class_sharing = true;
};

/// A log-linear model over what is usual. Its features run from the speaker's overall rate of
/// errors, through articulatory changes (velar to alveolar, loss of voice), to one confusion at one
/// kind of site. Each moves only as far as its counts justify, so a rare site backs off to its
/// phone, a rare phone to its class, and all of them to what is usual.
class EditModel {
 public:
  /// For HMMs that know the words. `si` is P_SI(heard | intended) in the phone loop.
  EditModel(const PhoneSet& phones, DoubleMatrix si, const EditModelOptions& options = {});
  /// For what a recogniser wrote. A substitution's usual log-probability falls by `slope` for each
  /// unit of distance between the phones.
  EditModel(const Likeness& phones, double slope);

  void Train(const SiteCounts& counts);
  /// By heard phone: ε deletes it, and it is never silence.
  std::vector<double> Heard(const Site& site) const { return hearing_.Probabilities(Hear(site)); }
  /// By heard phone: ε for nothing, and silence for a pause inside the word.
  std::vector<double> Inserted(const Site& gap) const {
    return inserting_.Probabilities(Insert(gap));
  }

  int num_phones() const { return phones_.num_intended(); }
  Site::Neighbour AsNeighbour(Phone phone) const;
  Site GapAfter(const Site& site) const {
    return {site.intended, AsNeighbour(site.intended), site.after};
  }

 private:
  LogLinearModel::Choice Hear(const Site& site) const;
  LogLinearModel::Choice Insert(const Site& gap) const;

  Likeness phones_;
  /// The usual odds of each heard phone, for each intended one.
  DoubleMatrix prior_odds_;
  /// The usual odds of inserting one given phone, of another after it, and of pausing in a word.
  double insertion_, further_insertion_, pause_;
  LogLinearModel hearing_;
  LogLinearModel inserting_;
};

}  // namespace meant
