// Makes the n-gram of general English. models/CREDITS.md names its texts.
// usage: make-english TEXT... | gzip -9n >models/english.arpa.gz      (one sentence a line)
#include <cmath>
#include <iostream>
#include <map>

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/language/arpa.h"
#include "meant/language/lexicon_reader.h"
#include "meant/language/ngram_estimate.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

using Words = std::vector<std::string>;

/// Finds how each word is usually written, such as "London" and "BBC".
class Truecaser {
 public:
  /// Only a word inside a sentence tells, and only from a writer who uses both cases.
  void Count(const std::string& line) {
    if (line == ToLower(line) || line == ToUpper(line)) return;
    const Words tokens = SplitWords(line);
    for (int i = 1; i < Size(tokens); ++i) {
      if (tokens[i - 1].find_first_of(".?!:\"") != std::string::npos) continue;
      const Words words = WordsAsTyped({tokens[i]});
      if (words.size() == 1 && StartsWith(tokens[i], words[0]))
        ++counts_[ToLower(words[0])][words[0]];
    }
  }

  std::string Usual(const std::string& word) const {
    const auto found = counts_.find(word);
    if (found == counts_.end()) return word;
    // From the end, so that lower case wins a tie.
    return std::max_element(found->second.rbegin(), found->second.rend(),
                            [](auto& a, auto& b) { return a.second < b.second; })
        ->first;
  }

 private:
  std::map<std::string, std::map<std::string, int>> counts_;
};

/// To three decimals of a common logarithm, which lose nothing that matters and halve the file.
void Round(std::vector<float>& costs) {
  constexpr double kStep = M_LN10 / 1000;
  for (float& cost : costs) cost = static_cast<float>(kStep * std::round(cost / kStep));
}

NgramModel MakeEnglish(const Words& paths) {
  Reporter silent;
  const Lexicon dictionary = ReadLexicon(DefaultLexiconPath(), silent);
  const auto is_known = [&](const std::string& word) { return dictionary.Find(word).has_value(); };
  Truecaser truecaser;
  std::vector<Words> sentences;
  for (const std::string& path : paths) {
    for (TextReader in(path); in.Next();) {
      const std::string line(in.line());
      Words words = CleanWords(SplitWords(line), {});
      // What the dictionary lacks is a slip, a tag or a rare name, and nobody could pronounce it.
      if (words.empty() || !Every(words, is_known)) continue;
      truecaser.Count(line);
      sentences.push_back(MapEach(words, ToLower));
    }
  }
  NgramOptions options{/*order=*/3, {}};
  options.least_count = 2;
  NgramModel model = EstimateNgrams(sentences, options);
  for (std::string& word : model.vocabulary) word = truecaser.Usual(word);
  for (NgramModel::Order& order : model.orders) {
    Round(order.costs);
    Round(order.backoff_costs);
  }
  return model;
}

}  // namespace
}  // namespace meant

int main(int count, char** arguments) try {
  if (count < 2) {
    std::cerr << "usage: make-english TEXT... | gzip -9n >models/english.arpa.gz\n";
    return 2;
  }
  std::cout << meant::FormatArpa(meant::MakeEnglish({arguments + 1, arguments + count}));
} catch (const std::exception& error) {
  std::cerr << "make-english: " << error.what() << '\n';
  return 1;
}
