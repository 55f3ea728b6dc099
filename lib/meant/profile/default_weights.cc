#include "meant/profile/default_weights.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/hmm/default_models.h"

namespace meant {
namespace {

/// Calls `visit` on each number, with its JSON pointer.
template <typename Weights, typename Visit>
void ForEachWeight(Weights& all, const Visit& visit) {
  const auto each = [&](const std::string& group, auto& values, const auto& names) {
    for (int i = 0; i < Size(names); ++i) visit(group + names[i], values[i]);
  };
  each("/weights/", all.rescoring.mean, kFeatureNames);
  each("/spreads/", all.rescoring.spread, kFeatureNames);
  visit("/language/enrolled_share", all.language.enrolled_share);
  visit("/language/general_weight", all.language.general_weight);
  visit("/language/general_word_cost", all.language.general_word_cost);
  for (const auto& [name, curves] :
       {std::pair{"hmms", &all.hmm_curves}, {"rescored", &all.rescored_curves}}) {
    const std::string group = std::string("/calibration/") + name;
    each(group + "/word/", curves->word, kWordFeatureNames);
    each(group + "/sentence/", curves->sentence, kSentenceFeatureNames);
  }
  visit("/calibration/hmms/usual_sound", all.hmm_curves.typical_sound);
  visit("/calibration/hmms/usual_misfit", all.hmm_curves.typical_misfit);
}

}  // namespace

const DefaultWeights& DefaultWeights::Shipped() {
  static const DefaultWeights shipped = Load(DefaultWeightsPath());
  return shipped;
}

DefaultWeights DefaultWeights::Load(const std::string& path) try {
  const auto json = nlohmann::json::parse(ReadFile(path));
  if (json.at("version") != kFormatVersion) throw InputError(path, "is of another release");
  DefaultWeights weights;
  ForEachWeight(weights, [&](const std::string& place, float& value) {
    value = json.at(nlohmann::json::json_pointer(place));
  });
  return weights;
} catch (const nlohmann::json::exception& error) {
  throw InputError(path, error.what());
}

std::string DefaultWeights::Json() const {
  constexpr double kDecimals = 1e4;
  nlohmann::ordered_json json{{"version", kFormatVersion}};
  ForEachWeight(*this, [&](const std::string& place, double value) {
    json[nlohmann::ordered_json::json_pointer(place)] = std::round(value * kDecimals) / kDecimals;
  });
  return json.dump(2) + '\n';
}

}  // namespace meant
