#include "meant/language/language.h"

#include <cmath>
#include <utility>

#include "meant/base/error.h"
#include "meant/base/limits.h"
#include "meant/base/text.h"
#include "meant/corpus/phrase_list.h"
#include "meant/language/arpa.h"
#include "meant/language/foreign_text.h"
#include "meant/language/ngram_estimate.h"
#include "meant/language/spelling.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

/// A trigram of the phrases, which backs off to the commonest words of the n-gram at `path`, if
/// there is one. The HMMs would
/// only mistake rarer ones, and search longer.
NgramModel GrammarOfPhrases(const Phrases& phrases, const std::string& path,
                            const Lexicon& lexicon) {
  constexpr float kRarest = 1e-5F;
  NgramOptions options{3, {}};
  const NgramModel general = path.empty() ? NgramModel() : ReadArpa(path);
  const NgramModel::Order unigrams = path.empty() ? NgramModel::Order() : general.orders.at(0);
  for (int i = 0; i < Size(unigrams.costs); ++i) {
    const float share = std::exp(-unigrams.costs[i]);
    const auto word = lexicon.Find(general.vocabulary[unigrams.words[i]]);
    if (word && share >= kRarest) options.background[lexicon.Spelling(*word)] = share;
  }
  std::vector<std::vector<std::string>> sentences;
  for (const std::vector<Word>& words : phrases.words)
    sentences.push_back(lexicon.Spellings(words));
  return EstimateNgrams(sentences, options);
}

/// Returns those that had to be guessed. Others are known words spelt another way, as "DONT" is.
std::vector<std::string> AddWordsOf(const NgramModel& grammar, Lexicon& lexicon) {
  std::vector<std::string> guessed;
  if (lexicon.locale().is_english()) guessed = AddAsTyped(grammar.vocabulary, lexicon);
  PronounceAhead(grammar.vocabulary, lexicon);
  for (const std::string& word : grammar.vocabulary) {
    if (lexicon.Find(word)) continue;
    const std::vector<std::string> said = CleanWords({word}, lexicon);
    if (said.size() != 1) continue;
    for (Pronunciation& way : WaysToSay(said[0], lexicon)) lexicon.Add(word, std::move(way));
  }
  return guessed;
}

void NoteGuesses(const std::string& path, const std::vector<std::string>& words,
                 Reporter& reporter) {
  constexpr std::size_t kShown = 5;
  if (words.empty()) return;
  reporter.Note(path + ": the dictionary lacks " + Counted(words.size(), "word") + " (" +
                FirstFew(words, kShown) + "); they are pronounced from their spelling");
}

}  // namespace

void Language::Inherit(const Language& earlier) {
  Lexicon merged = earlier.lexicon;
  const bool was_lower = PrefersLowerCase(earlier.lexicon), is_lower = PrefersLowerCase(lexicon);
  for (Word word = 1; word < lexicon.size(); ++word) {
    std::string spelling = lexicon.Spelling(word);
    if (earlier.lexicon.Find(spelling)) continue;
    if (was_lower != is_lower && spelling == (is_lower ? ToLower(spelling) : ToUpper(spelling)))
      spelling = was_lower ? ToLower(spelling) : ToUpper(spelling);
    for (const Pronunciation& way : lexicon.Pronunciations(word)) merged.Add(spelling, way);
  }
  lexicon = std::move(merged);
  biasing.words = earlier.biasing.words;
  if (grammar) return;
  grammar = earlier.grammar;
  biasing.phrases = earlier.biasing.phrases;
  extra_words = earlier.extra_words;
}

void Language::KeepWordsInUse(const std::vector<std::vector<Word>*>& said) {
  std::vector<std::string> in_use = extra_words;
  if (grammar) in_use.insert(in_use.end(), grammar->vocabulary.begin(), grammar->vocabulary.end());
  for (const std::vector<Word>* words : said) {
    for (const Word word : *words) in_use.push_back(lexicon.Spelling(word));
  }
  const Lexicon whole = std::exchange(lexicon, Restrict(lexicon, in_use));
  for (std::vector<Word>* words : said) {
    for (Word& word : *words) word = *lexicon.Find(whole.Spelling(word));
  }
}

void Language::NoteIfNarrow(Reporter& reporter) const {
  if (grammar || !extra_words.empty()) return;
  reporter.Note(
      "with no --lm, --lexicon or --words, the profile knows only the words of the enrolment text");
}

Language ReadLanguage(const LanguagePaths& paths, Lexicon lexicon, const Language* earlier,
                      Reporter& reporter) {
  Language language{std::move(lexicon), {}, {}};
  if (!paths.lm.empty() && !paths.phrases.empty())
    throw Error("a language model allows only its own sentences, so give it or phrases, not both");
  if (!paths.lm.empty()) language.grammar = ReadArpa(paths.lm);
  if (earlier != nullptr) language.Inherit(*earlier);
  if (!paths.lm.empty() && paths.lexicon.empty())
    NoteGuesses(paths.lm, AddWordsOf(*language.grammar, language.lexicon), reporter);
  if (!paths.phrases.empty()) {
    Phrases phrases = ReadPhrases(paths.phrases, language.lexicon, reporter, /*as_typed=*/true);
    if (phrases.lines.empty()) throw InputError(paths.phrases, "holds no phrase");
    language.grammar = GrammarOfPhrases(phrases, paths.general, language.lexicon);
    language.biasing.phrases = std::move(phrases.lines);
  }
  if (!paths.words.empty()) {
    const Phrases listed = ReadPhrases(paths.words, language.lexicon, reporter);
    std::vector<std::string>& lines = language.biasing.words;
    lines.insert(lines.end(), listed.lines.begin(), listed.lines.end());
    for (const auto& words : listed.words) {
      for (const Word word : words) language.extra_words.push_back(language.lexicon.Spelling(word));
    }
  }
  if (!language.grammar && !paths.lexicon.empty())
    language.extra_words = SpokenWords(language.lexicon);
  return language;
}

Phrases ReadPhrases(const std::string& path, Lexicon& lexicon, Reporter& reporter, bool as_typed) {
  Phrases phrases;
  std::vector<std::string> guessed;
  const std::vector<ListedPhrase> list = ReadPhraseList(path, reporter);
  if (as_typed && Size(list) > kMostPhrases) {
    throw InputError(path, "has " + Counted(list.size(), "line") + ", and the limit is " +
                               std::to_string(kMostPhrases) + "; for more, use meant lm and --lm");
  }
  const std::vector<std::string> all =
      SplitWords(Join(MapEach(list, [](auto& each) { return each.text; }), " "));
  if (const std::string fault = ForeignTextFault(all, lexicon); !fault.empty())
    reporter.Note(path + ": the text " + fault);
  PronounceAhead(CleanWords(all, lexicon), lexicon);
  for (const auto& [text, origin] : list) {
    const Recording line{"the line", "", {"the line"}, SplitWords(text), origin};
    if (as_typed) {
      for (std::string& word : AddAsTyped(line.words, lexicon)) guessed.push_back(std::move(word));
    }
    if (auto words = LookUpTranscript(line, lexicon, reporter)) {
      phrases.lines.push_back(text);
      phrases.words.push_back(std::move(*words));
    }
  }
  if (lexicon.locale().is_english()) NoteGuesses(path, guessed, reporter);
  return phrases;
}

}  // namespace meant
