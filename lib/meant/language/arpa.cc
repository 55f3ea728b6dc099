#include "meant/language/arpa.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/corpus/sentence_marks.h"

namespace meant {
namespace {

/// The log10 that stands for a probability of zero.
constexpr double kLogOfZero = -99;

float ToCost(double log10) {
  return log10 <= kLogOfZero ? HUGE_VALF : static_cast<float>(0 - log10 * M_LN10);
}

std::string FormatCost(float cost) {
  const double log10 = 0 - cost / M_LN10;
  return log10 <= kLogOfZero ? "-99" : fmt::format("{:.6f}", log10);
}

class ArpaParser {
 public:
  ArpaParser(const std::string& path, Faults* faults) : in_(path), faults_(faults) {}

  NgramModel Parse() {
    do {
      if (!in_.Next()) {
        throw InputError(
            in_.path(),
            "is not an ARPA language model: it has no \\data\\ line; meant lm makes one");
      }
    } while (FoldCase(in_.line()) != "\\data\\");

    bool ended = false;
    while (!ended && in_.Next()) {
      if (in_.line()[0] == '\\') {
        ended = FoldCase(in_.line()) == "\\end\\";
        if (!ended) StartOrder();
      } else if (model_.orders.empty()) {
        Tolerate(faults_, [&] { ParseCount(); });
      } else {
        Tolerate(faults_, [&] { ParseNgram(); });
      }
    }
    // People who edit a model seldom mend its counts, so those matter only if the end is missing.
    if (!ended && !MatchesCounts()) {
      Tolerate(faults_, [&] {
        in_.Fail("the file is cut short: it ends with no \\end\\ line; copy it again");
      });
    }
    if (model_.orders.empty() || model_.orders[0].costs.empty()) {
      throw InputError(in_.path(), "the language model has no words");
    }
    while (model_.orders.back().costs.empty()) model_.orders.pop_back();
    return std::move(model_);
  }

 private:
  void ParseCount() {
    const std::string_view line = in_.line();
    const auto count = ParseInt(Trim(line.substr(line.find('=') + 1)));
    if (FoldCase(in_.fields()[0]) != "ngram" || !count) {
      in_.Fail(R"(expected "ngram N=COUNT" or "\1-grams:", but found )" + Quoted(line));
    }
    counts_.push_back(*count);
  }

  bool MatchesCounts() const {
    return std::equal(counts_.begin(), counts_.end(), model_.orders.begin(), model_.orders.end(),
                      [](int count, const auto& order) { return count == Size(order.costs); });
  }

  void StartOrder() {
    const std::string heading = fmt::format("\\{}-grams:", model_.orders.size() + 1);
    if (FoldCase(in_.line()) != heading) {
      in_.Fail("expected " + Quoted(heading) + R"( or "\end\", but found )" + Quoted(in_.line()));
    }
    if (Size(model_.orders) == NgramModel::kHighestOrder) {
      in_.Fail(fmt::format("the order is above the limit of {}", NgramModel::kHighestOrder));
    }
    model_.orders.emplace_back();
  }

  void ParseNgram() {
    const std::size_t n = model_.orders.size();
    const std::vector<std::string_view>& fields = in_.fields();
    if (fields.size() != n + 1 && fields.size() != n + 2) {
      in_.Fail("expected a log probability, " + Counted(n, "word") +
               " and perhaps a back-off weight");
    }
    NgramModel::Order& order = model_.orders.back();
    for (std::size_t i = 1; i <= n; ++i) {
      order.words.push_back(n == 1 ? AddWord(fields[i]) : FindWord(fields[i]));
    }
    const double probability = in_.Number(0, "a log probability");
    const double backoff = fields.size() > n + 1 ? in_.Number(n + 1, "a back-off weight") : 0;
    constexpr double kRounding = 1e-3;
    if (probability > kRounding) in_.Fail("a log probability cannot be above 0; give its log10");
    if (backoff > -2 * kLogOfZero)
      in_.Fail("the back-off weight is impossibly large; give its log10");

    order.costs.push_back(ToCost(std::min(probability, 0.0)));
    order.backoff_costs.push_back(ToCost(backoff));
  }

  /// HTK has names of its own for the edges of a sentence.
  static std::optional<int> Marker(std::string_view word) {
    if (word.find_first_of("<!S") != 0) return std::nullopt;
    if (MarksSentenceStart(word)) return NgramModel::kSentenceStart;
    if (MarksSentenceEnd(word)) return NgramModel::kSentenceEnd;
    return std::nullopt;
  }

  int AddWord(std::string_view word) {
    const std::optional<int> marker = Marker(word);
    const int index = marker.value_or(Size(model_.vocabulary));
    if (!indices_.emplace(word, index).second)
      in_.Fail("the 1-gram " + Quoted(word) + " is repeated; remove one");
    if (!marker) model_.vocabulary.emplace_back(word == "!!UNK" ? "<unk>" : word);
    return index;
  }

  int FindWord(std::string_view word) const {
    if (const auto marker = Marker(word)) return *marker;
    const auto found = indices_.find(std::string(word));
    if (found == indices_.end())
      in_.Fail(Quoted(word) + " is not among the 1-grams; add it there, or remove this line");
    return found->second;
  }

  TextReader in_;
  Faults* faults_;
  NgramModel model_;
  std::vector<int> counts_;
  std::unordered_map<std::string, int> indices_;
};

}  // namespace

NgramModel ReadArpa(const std::string& path, Faults* faults) {
  return ArpaParser(path, faults).Parse();
}

std::string FormatArpa(const NgramModel& model) {
  const std::size_t highest = model.orders.size();
  std::string text = "\\data\\\n";
  for (std::size_t n = 1; n <= highest; ++n) {
    text += fmt::format("ngram {}={}\n", n, model.orders[n - 1].costs.size());
  }
  for (std::size_t n = 1; n <= highest; ++n) {
    const NgramModel::Order& order = model.orders[n - 1];
    text += fmt::format("\n\\{}-grams:\n", n);
    for (std::size_t i = 0; i < order.costs.size(); ++i) {
      text += FormatCost(order.costs[i]);
      for (std::size_t k = 0; k < n; ++k) {
        text.append(k == 0 ? "\t" : " ").append(model.vocabulary[order.words[i * n + k]]);
      }
      if (n < highest && order.backoff_costs[i] != 0) {
        text += "\t" + FormatCost(order.backoff_costs[i]);
      }
      text += '\n';
    }
  }
  return text + "\n\\end\\\n";
}

}  // namespace meant
