#include "meant/import/labels.h"

#include <array>
#include <cctype>

#include "meant/base/text.h"
#include "meant/confusion/phone_files.h"
#include "meant/corpus/sentence_marks.h"
#include "meant/language/ipa.h"
#include "meant/language/phone_names.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

/// Silence, noise and the edges of a sentence: !NULL, <s>, [noise], +UM+, %HESITATION, #0.
bool IsMarker(std::string_view token) {
  const std::string name = FoldCase(token);
  const bool bracketed =
      name.find_first_of("<+") == 0 && name.find_last_of(">+") + 1 == name.size();
  const bool flagged = name.find_first_of("!%") == 0 && token == ToUpper(token);
  return ((bracketed || flagged) && name.size() > 2) || IsDisambiguationSymbol(name) ||
         IsUnspokenMark(token) || IsUnspokenMark(name) || name == "|" || name == "[unk]" ||
         name == "[pad]";
}

/// Without Kaldi's position in the word (AH_B), or HTK's context (k-ae+t).
std::string BarePhone(std::string name) {
  name = WithoutWordPosition(name);
  const std::size_t plus = name.find('+', 1);
  if (plus != std::string::npos && plus + 1 < name.size()) name.erase(plus);
  const std::size_t dash = name.find('-', 1);
  if (dash != std::string::npos && dash + 1 < name.size() && FoldCase(name) != "ax-h") {
    name.erase(0, dash + 1);
  }
  return name;
}

/// Without what Whisper and subtitles put beside the words: (door closes), *coughs*, [MUSIC],
/// <|endoftext|>.
std::string WithoutSoundTags(std::string_view text) {
  constexpr std::size_t kLongestTag = 100;
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kBrackets{
      {{"[[", "]]"}, {"[", "]"}, {"<|", "|>"}, {"(", ")"}, {"*", "*"}}};
  std::string plain;
  while (!text.empty()) {
    // "the(2)" and "f**k" are words.
    const bool is_in_word =
        !plain.empty() && std::isalnum(static_cast<unsigned char>(plain.back())) != 0;
    std::size_t length = 0;
    for (const auto& [open, close] : kBrackets) {
      if (length > 0 || !StartsWith(text, open) || (is_in_word && (open == "(" || open == "*")))
        continue;
      const std::size_t end = text.substr(0, kLongestTag).find(close, open.size() + 1);
      if (end != text.npos) length = end + close.size();
    }
    plain += length > 0 ? ' ' : text[0];
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  for (const char* mark : {"♪", "♫", "♬", "🎵", "🎶", ">>"}) plain = ReplaceAll(plain, mark, " ");
  return plain;
}

/// From "▁do or", "Ġdo or", "d o o r |", "do ##or" or "do@@ or".
std::string WithPiecesJoined(const std::string& text) {
  const std::vector<std::string> pieces = SplitWords(text);
  const bool is_spelt = Every(pieces, [](const std::string& piece) { return piece.size() == 1; });
  for (const std::string_view mark : {"▁", "Ġ", "|"}) {
    if (text.find(mark) != text.npos && (mark != "|" || is_spelt))
      return ReplaceAll(Join(pieces, ""), mark, " ");
  }
  return ReplaceAll(ReplaceAll(text, " ##", ""), "@@ ", "");
}

}  // namespace

std::optional<int> PronunciationNumber(const std::string& token) {
  const std::size_t open = token.rfind('(');
  if (open == std::string::npos || open == 0 || token.back() != ')') return std::nullopt;
  return ParseInt(token.substr(open + 1, token.size() - open - 2));
}

std::vector<std::string> TokensOf(const std::string& label) {
  std::vector<std::string> tokens;
  for (std::string& token : SplitWords(label)) {
    if (PronunciationNumber(token)) token.erase(token.rfind('('));
    if (!IsMarker(token)) tokens.push_back(std::move(token));
  }
  return tokens;
}

std::vector<std::string> WordsOf(const std::string& label, const Lexicon& dictionary) {
  return CleanWords(TokensOf(WithoutSoundTags(WithPiecesJoined(label))), dictionary);
}

std::vector<std::string> PhoneNamesOf(const std::string& label, Units units) {
  std::vector<std::string> names;
  for (const std::string& token : TokensOf(label)) {
    const std::string bare = BarePhone(token);
    if (MatchPhone(PhoneSet(), bare) == kSilence || bare == "h#" || bare == "epi") continue;
    if (units == Units::kPhones) {
      names.push_back(bare);
    } else {
      for (std::string& name : SplitIpa(token.find('_') == token.npos ? token : bare)) {
        names.push_back(std::move(name));
      }
    }
  }
  return names;
}

}  // namespace meant
