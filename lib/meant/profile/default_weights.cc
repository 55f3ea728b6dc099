#include "meant/profile/default_weights.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "meant/base/error.h"
#include "meant/base/json_document.h"
#include "meant/base/text.h"
#include "meant/hmm/default_models.h"
#include "meant/rescore/n_best_list.h"

namespace meant {
namespace {

using JsonKeys = std::vector<std::string>;

/// Calls `visit` on each number, with the keys that lead to it.
template <typename Weights, typename Visit>
void ForEachWeight(Weights& all, const Visit& visit) {
  const auto each = [&](JsonKeys keys, auto& values, const auto& names) {
    keys.emplace_back();
    for (int i = 0; i < Size(names); ++i) {
      keys.back() = names[i];
      visit(keys, values[i]);
    }
  };
  visit({"language", "enrolled_share"}, all.language.enrolled_share);
  visit({"language", "general_weight"}, all.language.general_weight);
  visit({"language", "general_word_cost"}, all.language.general_word_cost);
  each({"hmms", "word"}, all.hmm_curves.word, kWordFeatureNames);
  each({"hmms", "sentence"}, all.hmm_curves.sentence, kSentenceFeatureNames);
  visit({"hmms", "typical_sound"}, all.hmm_curves.typical_sound);
  visit({"hmms", "typical_misfit"}, all.hmm_curves.typical_misfit);
  for (auto& [types, system] : all.systems) {
    const std::string name = Join(types, " ");
    JsonKeys features(kFeatureNames.begin(), kFeatureNames.end());
    features.insert(features.end(), types.begin(), types.end());
    each({"systems", name, "weights"}, system.weights.mean, features);
    each({"systems", name, "spreads"}, system.weights.spread, features);
    each({"systems", name, "word"}, system.curves.word, kWordFeatureNames);
    each({"systems", name, "sentence"}, system.curves.sentence, kSentenceFeatureNames);
  }
}

}  // namespace

DefaultWeights::System DefaultWeights::For(const ModelTypes& models) const {
  ModelTypes families = models;
  families.erase(std::unique(families.begin(), families.end()), families.end());
  const auto found = systems.find(families);
  if (found == systems.end())
    throw Error("weights.json has no weights for " + Join(families, " with "));
  System system = found->second;
  for (FeatureVector* values : {&system.weights.mean, &system.weights.spread}) {
    const FeatureVector by_family(values->begin() + kFirstModelFeature, values->end());
    values->resize(kFirstModelFeature);
    for (const std::string& type : models) {
      values->push_back(
          by_family[std::find(families.begin(), families.end(), type) - families.begin()] /
          static_cast<float>(std::count(models.begin(), models.end(), type)));
    }
  }
  return system;
}

const DefaultWeights& DefaultWeights::Shipped() {
  static const DefaultWeights shipped = Load(DefaultWeightsPath());
  return shipped;
}

DefaultWeights DefaultWeights::Load(const std::string& path) {
  const JsonDocument file(path);
  file.root()["version"].Int(kFormatVersion, kFormatVersion);
  DefaultWeights weights;
  for (const auto& [name, system] : file.root()["systems"].Members()) {
    const FeatureVector sized = ModelsAlone(Size(SplitWords(name)));
    weights.systems[SplitWords(name)].weights = {sized, sized};
  }
  ForEachWeight(weights, [&](const JsonKeys& keys, float& weight) {
    JsonValue value = file.root();
    for (const std::string& key : keys) value = value[key];
    weight = static_cast<float>(value.Number());
  });
  return weights;
}

std::string DefaultWeights::Json() const {
  constexpr double kDecimals = 1e4;
  nlohmann::ordered_json json{{"version", kFormatVersion}};
  ForEachWeight(*this, [&](const JsonKeys& keys, double value) {
    json[nlohmann::ordered_json::json_pointer('/' + Join(keys, "/"))] =
        std::round(value * kDecimals) / kDecimals;
  });
  return json.dump(2) + '\n';
}

}  // namespace meant
