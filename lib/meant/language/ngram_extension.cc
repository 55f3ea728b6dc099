#include "meant/language/ngram_extension.h"

#include <algorithm>
#include <unordered_set>

#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {

NgramModel WithWords(NgramModel model, const std::vector<std::string>& words) {
  if (words.empty()) return model;
  NgramModel::Order& unigrams = model.orders.at(0);
  std::vector<float> costs = unigrams.costs;
  const auto median = costs.begin() + (Size(costs) - 1) / 2;
  std::nth_element(costs.begin(), median, costs.end());
  std::unordered_set<std::string> known;
  for (const std::string& word : model.vocabulary) known.insert(FoldCase(word));
  for (const std::string& word : words) {
    if (!known.insert(FoldCase(word)).second) continue;
    unigrams.words.push_back(Size(model.vocabulary));
    unigrams.costs.push_back(*median);
    unigrams.backoff_costs.push_back(0);
    model.vocabulary.push_back(word);
  }
  return model;
}

}  // namespace meant
