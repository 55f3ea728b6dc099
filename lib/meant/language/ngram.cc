#include "meant/language/ngram.h"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "meant/base/span.h"

namespace meant {

void NgramModel::Write(BinaryWriter& out) const {
  out.Strings(vocabulary);
  out.Int(Size(orders));
  for (const Order& order : orders) {
    out.Array(order.words);
    out.Array(order.costs);
    out.Array(order.backoff_costs);
  }
}

NgramModel NgramModel::Read(BinaryReader& in) {
  NgramModel model;
  const std::vector<std::string> markers = model.vocabulary;
  model.vocabulary = in.Strings();
  const std::vector<std::string>& words = model.vocabulary;
  in.Require(words.size() >= 2 && std::equal(markers.begin(), markers.end(), words.begin()),
             "the language model lacks its sentence markers");
  in.Require(
      std::unordered_set<std::string_view>(words.begin(), words.end()).size() == words.size(),
      "a word of the language model is repeated");

  model.orders.resize(in.Int(0, kHighestOrder));
  std::size_t n = 0;
  for (Order& order : model.orders) {
    order = {in.Array<int>(), in.Array<float>(), in.Array<float>()};
    in.Require(order.words.size() == ++n * order.costs.size() &&
                   order.backoff_costs.size() == order.costs.size(),
               "the lists of the language model differ in length");
    in.Require(Every(order.words, [&](int word) { return word >= 0 && word < Size(words); }),
               "an n-gram has a word that does not exist");
    for (const auto* costs : {&order.costs, &order.backoff_costs}) {
      in.Require(Every(*costs, [](float cost) { return cost > -HUGE_VALF; }),
                 "an n-gram's cost is not a number");
    }
  }
  return model;
}

}  // namespace meant
