#include "meant/confusion/edit/edit_model.h"

#include <cmath>
#include <utility>

#include "meant/base/span.h"

namespace meant {
namespace {

using Neighbour = Site::Neighbour;

// The variances of the kinds of feature, in the order in which Hear and Insert list them. What a
// recogniser wrote has been through its language model, so each count in it says less.
std::vector<double> HearingVariances(const EditModelOptions& options) {
  const double shared = options.class_sharing ? 1.2 : 0;
  const double context = options.context ? 0.8 : 0;
  return {1, 0, 0.3, 0, 3, shared, shared / 2, context, context, context, context};
}
std::vector<double> InsertingVariances(const EditModelOptions& options) {
  const double context = options.context ? 0.7 : 0;
  return {1, 0, 1.5, context, context, context};
}
const std::vector<double> kWrittenHearing{1, 0.2, 0.2, 0.12, 0.9, 0.4, 0.25, 0, 0, 0.25, 0.4};
const std::vector<double> kWrittenInserting{1, 1, 1, 0.7, 0, 0};

// What is usual in writing. They are poor rates, or nobody would be correcting.
constexpr double kDeletionRate = 0.1;
constexpr double kSubstitutionRate = 0.3;
constexpr double kInsertionRate = 0.08;
constexpr double kFurtherInsertionRate = 0.3;

double OddsOfOnePhone(double rate, const Likeness& phones) {
  return rate / (1 - rate) / (phones.num_heard() - kFirstSpeechPhone);
}

void FillRow(const Likeness& phones, Phone intended, double slope, double* row) {
  const auto weight = [&](Phone heard) {
    return std::exp(-slope * phones.Distance(intended, heard));
  };
  double matches = 0;
  double others = 0;
  for (Phone heard = kFirstSpeechPhone; heard < phones.num_heard(); ++heard) {
    phones.Matches(intended, heard) ? matches += 1 : others += weight(heard);
  }
  const double kept = 1 - kDeletionRate;
  const double substituted = matches == 0 ? kept : others == 0 ? 0 : kSubstitutionRate;
  row[kNoPhone] = kDeletionRate;
  for (Phone heard = kFirstSpeechPhone; heard < phones.num_heard(); ++heard) {
    row[heard] = phones.Matches(intended, heard) ? (kept - substituted) / matches
                                                 : substituted * weight(heard) / others;
  }
}

}  // namespace

EditModel::EditModel(const PhoneSet& phones, DoubleMatrix si, const EditModelOptions& options)
    : phones_(ConfusionPhones(phones)),
      prior_odds_(std::move(si)),
      hearing_(HearingVariances(options)),
      inserting_(InsertingVariances(options)) {
  // A search that knows the words errs less than the phone loop that the matrix came from; and a
  // speaker may do what no typical one does.
  constexpr double kErrorScale = 0.4;
  constexpr double kEvenShare = 0.002;
  insertion_ = further_insertion_ = pause_ = 0.001;
  for (double& odds : Span<double>(prior_odds_)) odds = kErrorScale * odds + kEvenShare;
  for (Phone phone = kNoPhone; phone < phones.size(); ++phone) {
    prior_odds_(phone, kSilence) = 0;
    prior_odds_(phone, phone) = 1;
  }
}

EditModel::EditModel(const Likeness& phones, double slope)
    : phones_(phones),
      prior_odds_(phones.num_intended(), phones.num_heard()),
      insertion_(OddsOfOnePhone(kInsertionRate, phones)),
      further_insertion_(OddsOfOnePhone(kFurtherInsertionRate, phones)),
      pause_(0),
      hearing_(kWrittenHearing),
      inserting_(kWrittenInserting) {
  for (Phone phone = kFirstSpeechPhone; phone < num_phones(); ++phone) {
    FillRow(phones, phone, slope, prior_odds_.Row(phone));
  }
}

Neighbour EditModel::AsNeighbour(Phone phone) const {
  return phones_.Intended(phone).is_vowel() ? Neighbour::kVowel : Neighbour::kConsonant;
}

LogLinearModel::Choice EditModel::Hear(const Site& site) const {
  const auto [intended, before, after] = site;
  const PhoneFeatures& from = phones_.Intended(intended);
  LogLinearModel::Choice choice(phones_.num_heard());
  for (Phone heard = kNoPhone; heard < Size(choice); ++heard) {
    choice[heard].prior = prior_odds_(intended, heard);
    if (phones_.Matches(intended, heard) || heard == kSilence) continue;
    const PhoneFeatures& to = phones_.Heard(heard);
    const bool deleted = heard == kNoPhone;
    const bool classed = from.manner != Manner::kOther && (deleted || to.manner != Manner::kOther);
    const auto change = !classed  ? FeatureName(intended, heard)
                        : deleted ? FeatureName(from.is_vowel())
                                  : ChangeName(from, to);
    choice[heard].features = {FeatureName(deleted),
                              FeatureName(deleted, before, after, from.is_vowel()),
                              FeatureName(intended),
                              FeatureName(heard),
                              FeatureName(intended, heard),
                              change,
                              FeatureName(from.manner, heard),
                              FeatureName(change, before),
                              FeatureName(change, after),
                              FeatureName(change, before, after),
                              FeatureName(intended, heard, before, after)};
  }
  return choice;
}

LogLinearModel::Choice EditModel::Insert(const Site& gap) const {
  const auto [intended, before, after] = gap;
  const double odds = before == Neighbour::kSome ? further_insertion_ : insertion_;
  LogLinearModel::Choice choice{{1, {}}};
  for (Phone heard = kSilence; heard < phones_.num_heard(); ++heard) {
    choice.push_back({heard != kSilence           ? odds
                      : after == Neighbour::kNone ? 0
                                                  : pause_,
                      {FeatureName(), FeatureName(before, after), FeatureName(heard),
                       FeatureName(heard, before, after),
                       FeatureName(heard, phones_.Intended(intended).manner, after),
                       FeatureName(heard, intended)}});
  }
  return choice;
}

void EditModel::Train(const SiteCounts& counts) {
  const auto counted = [&](const SiteCounts::Table& table, auto outcomes_at) {
    std::vector<LogLinearModel::Choice> choices;
    for (const auto& [site, row] : table) {
      LogLinearModel::Choice& choice = choices.emplace_back((this->*outcomes_at)(site));
      for (Phone heard = kNoPhone; heard < Size(choice); ++heard) choice[heard].count = row[heard];
    }
    return choices;
  };
  hearing_.Train(counted(counts.heard, &EditModel::Hear));
  inserting_.Train(counted(counts.inserted, &EditModel::Insert));
}

}  // namespace meant
