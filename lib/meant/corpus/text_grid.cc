#include "meant/corpus/text_grid.h"

#include <algorithm>

#include "meant/base/error.h"
#include "meant/base/text.h"

namespace meant {
namespace {

/// A TextGrid is a sequence of numbers and quoted strings. All else in it is for people to read.
class PraatValues {
 public:
  explicit PraatValues(TextReader& in) : in_(in) {}

  std::string String() {
    Find();
    if (rest_[0] != '"') in_.Fail("expected a text in quotes");
    rest_.remove_prefix(1);
    for (std::string text;;) {
      const std::size_t quote = rest_.find('"');
      text += rest_.substr(0, quote);
      if (quote == rest_.npos) {
        NextLine();
        text += ' ';
        continue;
      }
      rest_.remove_prefix(quote + 1);
      if (!StartsWith(rest_, "\"")) return text;
      text += '"';
      rest_.remove_prefix(1);
    }
  }

  double Number() {
    Find();
    const std::optional<double> number = ParseDouble(TakeToken());
    if (!number) in_.Fail("expected a number");
    return *number;
  }

 private:
  void NextLine() {
    if (!in_.Next()) throw InputError(in_.path(), "the TextGrid is cut short");
    rest_ = in_.line();
  }

  std::string_view TakeToken() {
    const std::string_view token = rest_.substr(0, rest_.find_first_of(" \t=", 1));
    rest_.remove_prefix(token.size());
    return token;
  }

  /// Moves to the next value.
  void Find() {
    while ((rest_ = Trim(rest_)).find_first_of("\"-.0123456789") != 0) {
      if (rest_.empty() || rest_[0] == '!') {
        NextLine();
      } else if (rest_[0] == '=') {
        rest_.remove_prefix(1);
      } else {
        TakeToken();
      }
    }
  }

  TextReader& in_;
  std::string_view rest_;
};

struct NamedTier {
  /// MFA writes "anna - words".
  bool IsCalled(std::string_view names) const {
    const std::vector<std::string> parts = SplitWords(FoldCase(name));
    return !parts.empty() && IsAmong(parts.back(), names);
  }

  std::string name;
  std::vector<std::string> words{};
};

NamedTier ReadTier(PraatValues& values) {
  const bool has_intervals = values.String() == "IntervalTier";
  NamedTier tier{values.String()};
  values.Number();
  values.Number();
  for (double left = values.Number(); left > 0; --left) {
    values.Number();
    if (has_intervals) values.Number();
    const std::string text = values.String();
    if (!has_intervals || IsAmong(Trim(text), "sil sp spn SIL <p:>")) continue;
    for (std::string& word : SplitWords(text)) tier.words.push_back(std::move(word));
  }
  return tier;
}

}  // namespace

std::vector<std::string> ReadTextGridWords(TextReader& in, Reporter& reporter) {
  in.Rewind();
  PraatValues values(in);
  if (!StartsWith(values.String(), "ooTextFile") || values.String() != "TextGrid")
    throw InputError(in.path(), "is not a TextGrid that Praat saved as text");
  values.Number();
  values.Number();
  std::vector<NamedTier> tiers;
  for (double left = values.Number(); left > 0; --left) {
    NamedTier tier = ReadTier(values);
    if (!tier.words.empty() &&
        !tier.IsCalled("phones phone phonemes phoneme segments syllables mau kan kan-mau"))
      tiers.push_back(std::move(tier));
  }
  const auto is_of_words = [](const NamedTier& tier) {
    return tier.IsCalled(
        "words word ort ort-mau orthography text transcript transcription utterance utterances "
        "sentence sentences");
  };
  const auto others = std::stable_partition(tiers.begin(), tiers.end(), is_of_words);
  if (others == tiers.begin() && tiers.size() > 1) {
    reporter.Note(in.path() + ": took the tier " + Quoted(tiers[0].name) +
                  " for the transcript; to choose another, name it \"words\"");
  }
  return tiers.empty() ? std::vector<std::string>() : tiers[0].words;
}

}  // namespace meant
