#include "meant/confusion/context_model.h"

#include <utility>

#include "meant/base/span.h"

namespace meant {
namespace {

using Feature = LogLinearModel::Feature;

// The variances of the kinds of feature, in the order in which Hearing and Inserting list them.
std::vector<double> HearingVariances(const ContextModelOptions& options) {
  const double shared = options.class_sharing ? 1.2 : 0;
  const double context = options.context ? 0.8 : 0;
  return {1, 0.3, 3, shared, shared / 2, context, context, context, context};
}

std::vector<double> InsertingVariances(const ContextModelOptions& options) {
  const double context = options.context ? 0.7 : 0;
  return {1, 1.5, context, context, context};
}

}  // namespace

ContextModel::ContextModel(const PhoneSet& phones, DoubleMatrix si,
                           const ContextModelOptions& options)
    : si_(std::move(si)),
      hearing_(HearingVariances(options)),
      inserting_(InsertingVariances(options)) {
  for (const std::string& name : phones.names()) features_.push_back(FeaturesOf(name));
}

Site::Neighbour ContextModel::AsNeighbour(Phone phone) const {
  return features_[phone].is_vowel() ? Site::Neighbour::kVowel : Site::Neighbour::kConsonant;
}

LogLinearModel::Choice ContextModel::Hearing(const Site& site) const {
  // A search that knows the words errs less than the phone loop that the matrix came from; and a
  // speaker may do what no typical one does.
  constexpr double kErrorScale = 0.4;
  constexpr double kEvenShare = 0.002;
  const auto [intended, before, after] = site;
  const PhoneFeatures& from = features_[intended];
  LogLinearModel::Choice choice(num_phones());
  for (Phone heard = kNoPhone; heard < num_phones(); ++heard) {
    LogLinearModel::Outcome& outcome = choice[heard];
    if (heard == intended || heard == kSilence) {
      outcome = {heard == intended ? 1.0 : 0.0, std::vector<Feature>(9, LogLinearModel::kAbsent)};
      continue;
    }
    const bool deleted = heard == kNoPhone;
    const bool classed = from.manner != Manner::kOther;
    const Feature change = !classed  ? FeatureName(intended, heard)
                           : deleted ? FeatureName(from.is_vowel())
                                     : ChangeName(from, features_[heard]);
    outcome = {
        kErrorScale * si_(intended, heard) + kEvenShare,
        {FeatureName(deleted), FeatureName(intended), FeatureName(intended, heard), change,
         FeatureName(from.manner, heard), FeatureName(change, before), FeatureName(change, after),
         FeatureName(change, before, after), FeatureName(intended, heard, before, after)}};
  }
  return choice;
}

LogLinearModel::Choice ContextModel::Inserting(const Site& site) const {
  constexpr double kUsualRate = 0.001;
  const auto [intended, before, after] = site;
  LogLinearModel::Choice choice{{1, std::vector<Feature>(5, LogLinearModel::kAbsent)}};
  for (Phone heard = kSilence; heard < num_phones(); ++heard) {
    const bool between_words = heard == kSilence && after == Site::Neighbour::kNone;
    choice.push_back(
        {between_words ? 0 : kUsualRate,
         {FeatureName(), FeatureName(heard), FeatureName(heard, AsNeighbour(intended), after),
          FeatureName(heard, features_[intended].manner, after), FeatureName(heard, intended)}});
  }
  return choice;
}

void ContextModel::Train(const SiteCounts& counts) {
  std::vector<LogLinearModel::Choice> hearing, inserting;
  for (const auto& [site, outcomes] : counts) {
    hearing.push_back(Hearing(site));
    inserting.push_back(Inserting(site));
    for (Phone heard = kNoPhone; heard < num_phones(); ++heard) {
      hearing.back()[heard].count = outcomes.heard[heard];
      inserting.back()[heard].count = outcomes.inserted[heard];
    }
  }
  hearing_.Train(hearing);
  inserting_.Train(inserting);
}

SiteOutcomes ContextModel::Probabilities(const Site& site) const {
  return {hearing_.Probabilities(Hearing(site)), inserting_.Probabilities(Inserting(site))};
}

}  // namespace meant
