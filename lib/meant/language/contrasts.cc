#include "meant/language/contrasts.h"

#include <algorithm>
#include <set>

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"

namespace meant {

Contrasts::Contrasts(const std::string& path, const Words& vocabulary) {
  TextReader in(path);
  const std::string version = "version " + std::to_string(kFormatVersion);
  if (!in.Next() || in.line() != version) in.Fail("expected " + Quoted(version));
  Words prefixes;
  while (in.Next()) {
    const std::string_view kind = in.fields()[0];
    if (StartsWith(kind, "#")) continue;
    const Words words = SplitWords(FoldCase(in.From(1)));
    if (!IsAmong(kind, "negation numbers either prefixes") || words.empty())
      in.Fail("expected negation, numbers, either or prefixes, and then words");
    for (const std::string& word : words) {
      if (kind != "prefixes" && Find(word) != kNone) in.Fail(Quoted(word) + " is listed twice");
    }
    if (kind == "prefixes") prefixes = words;
    if (kind == "negation") negation_ = Add(words);
    if (kind == "numbers") numbers_ = Add(words);
    if (kind == "either") Add(words);
  }
  AddPrefixed(prefixes, MapEach(vocabulary, FoldCase));
}

int Contrasts::Add(const Words& words) {
  for (const std::string& word : words) class_of_word_[word] = Size(classes_);
  classes_.push_back(words);
  return Size(classes_) - 1;
}

int Contrasts::AddFree(Words words) {
  words = MapEach(words, FoldCase);
  words.erase(std::remove_if(words.begin(), words.end(),
                             [&](const std::string& word) { return Find(word) != kNone; }),
              words.end());
  return words.empty() ? kNone : Add(words);
}

void Contrasts::AddNegations(const Words& words) {
  if (negation_ == kNone) negation_ = AddFree(words);
}

void Contrasts::AddNumbers(const Words& words) {
  if (numbers_ == kNone) numbers_ = AddFree(words);
}

void Contrasts::AddPrefixed(const Words& prefixes, const Words& vocabulary) {
  // "Into" and "unit" are no opposites.
  constexpr std::size_t kShortestStem = 4;
  const std::set<std::string> known(vocabulary.begin(), vocabulary.end());
  for (const std::string& word : known) {
    for (const std::string& prefix : prefixes) {
      if (!StartsWith(word, prefix) || Find(word) != kNone) continue;
      const std::string stem = word.substr(prefix.size());
      if (stem.size() < kShortestStem || known.count(stem) == 0) continue;
      const int index = Find(stem) == kNone ? Add({stem}) : Find(stem);
      classes_[index].push_back(word);
      class_of_word_[word] = index;
    }
  }
}

int Contrasts::Find(const std::string& folded) const {
  const auto found = class_of_word_.find(folded);
  return found == class_of_word_.end() ? kNone : found->second;
}

Contrasts::Words Contrasts::ClassOf(const std::string& word) const {
  const std::string folded = FoldCase(word);
  const int index = Find(folded);
  return index == kNone ? Words{folded} : classes_[index];
}

bool Contrasts::IsNegation(const std::string& word) const {
  return negation_ != kNone && Find(FoldCase(word)) == negation_;
}

Contrasts::Words Contrasts::Blurred(const Words& sentence) const {
  Words blurred;
  int last = kNone;
  for (std::string& word : MapEach(sentence, FoldCase)) {
    const int index = Find(word);
    if (index == kNone) {
      blurred.push_back(std::move(word));
    } else if (index != negation_ && !(index == numbers_ && last == numbers_)) {
      blurred.push_back(classes_[index][0]);
    }
    last = index;
  }
  if (blurred.empty() && !sentence.empty()) blurred.push_back(classes_[negation_][0]);
  return blurred;
}

std::vector<Contrasts::Words> Contrasts::Neighbours(const Words& sentence) const {
  constexpr int kInserted = 2;
  const Words words = MapEach(sentence, FoldCase);
  std::vector<Words> neighbours;
  for (int i = 0; i < Size(words); ++i) {
    for (const std::string& other : ClassOf(words[i])) {
      if (other != words[i]) neighbours.emplace_back(words)[i] = other;
    }
    if (negation_ == kNone) continue;
    if (Find(words[i]) == negation_ && words.size() > 1) {
      Words& shorter = neighbours.emplace_back(words);
      shorter.erase(shorter.begin() + i);
    }
    for (int n = 0; n < std::min(kInserted, Size(classes_[negation_])); ++n) {
      Words& longer = neighbours.emplace_back(words);
      longer.insert(longer.begin() + i, classes_[negation_][n]);
    }
  }
  return neighbours;
}

}  // namespace meant
