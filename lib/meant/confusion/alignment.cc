#include "meant/confusion/alignment.h"

#include <fmt/core.h>

#include "meant/base/edit_alignment.h"
#include "meant/base/error.h"
#include "meant/base/span.h"

namespace meant {
namespace {

constexpr double kPlainGapCost = 7;
constexpr double kPlainSubstitutionCost = 10;
constexpr double kSimilarityGapCost = 1.4;
constexpr double kNeverConfusedCost = 2;
constexpr double kAlwaysConfusedCost = -3;

std::vector<Phone> SpeechOnly(const std::vector<Phone>& phones, const PhoneSet& set) {
  std::vector<Phone> speech;
  for (const Phone phone : phones) {
    if (phone < 0 || phone >= set.size()) {
      throw InputError(fmt::format("phone {} is not in a set of {}", phone, set.size()));
    }
    if (phone >= kFirstSpeechPhone) speech.push_back(phone);
  }
  return speech;
}

}  // namespace

void ConfusionPhones::RequireShape(const DoubleMatrix& matrix) const {
  if (matrix.rows() == intended.size() && matrix.cols() == heard.size()) return;
  throw InputError(fmt::format("a {} by {} confusion matrix does not fit {} by {} phones",
                               matrix.rows(), matrix.cols(), intended.size(), heard.size()));
}

PhonePair SpeechOnly(const PhonePair& pair, const ConfusionPhones& phones) {
  return {SpeechOnly(pair.intended, phones.intended), SpeechOnly(pair.heard, phones.heard)};
}

PhoneAligner PhoneAligner::Plain(const ConfusionPhones& phones) {
  PhoneAligner aligner(phones, kPlainGapCost);
  for (Phone intended = 0; intended < phones.intended.size(); ++intended) {
    const std::optional<Phone> diagonal = phones.Diagonal(intended);
    for (Phone heard = 0; heard < phones.heard.size(); ++heard) {
      aligner.pair_costs_(intended, heard) = heard == diagonal ? 0 : kPlainSubstitutionCost;
    }
  }
  return aligner;
}

PhoneAligner PhoneAligner::BySimilarity(const ConfusionPhones& phones, const DoubleMatrix& si) {
  phones.RequireShape(si);
  PhoneAligner aligner(phones, kSimilarityGapCost);
  for (Phone intended = 0; intended < si.rows(); ++intended) {
    for (Phone heard = 0; heard < si.cols(); ++heard) {
      aligner.pair_costs_(intended, heard) =
          kNeverConfusedCost + (kAlwaysConfusedCost - kNeverConfusedCost) * si(intended, heard);
    }
  }
  return aligner;
}

PhoneAlignment PhoneAligner::Align(const PhonePair& pair) const {
  const PhonePair speech = SpeechOnly(pair, phones_);
  const auto cost = [&](int i, int j) { return pair_costs_(speech.intended[i], speech.heard[j]); };
  PhoneAlignment alignment;
  for (const Edit& edit :
       AlignSequences(Size(speech.intended), Size(speech.heard), {cost, gap_cost_, gap_cost_})) {
    alignment.push_back({edit.is_insertion() ? kNoPhone : speech.intended[edit.reference],
                         edit.is_deletion() ? kNoPhone : speech.heard[edit.hypothesis]});
  }
  return alignment;
}

}  // namespace meant
