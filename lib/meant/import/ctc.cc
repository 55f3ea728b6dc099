#include "meant/import/ctc.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/confusion/phone_files.h"
#include "meant/language/ipa.h"
#include "meant/search/lattice_builder.h"
#include "meant/search/n_best.h"

namespace meant {
namespace {

/// A frame keeps this many tokens, of those within this cost of its best.
constexpr int kMostTokens = 6;
constexpr double kTokenBeam = 7;
constexpr int kSentences = 20;

/// In order of precedence, since a list may have several of them.
constexpr std::array kBlanks{"<blank>", "<blk>", "<ctc_blank>", "[blank]", "<b>", "<pad>",
                             "[pad]",   "blank", "<eps>",       "ε",       "_",   "-"};
constexpr std::array kWordStarts{"▁", "Ġ"};

bool IsSpace(std::string_view token) {
  return token == " " || token == "|" || FoldCase(token) == "<space>";
}

bool IsSpecial(std::string_view token) {
  return (token.size() > 2 && token.find_first_of("<[") == 0) || IsDisambiguationSymbol(token);
}

std::string AsText(const std::string& token, bool is_word_piece) {
  if (IsSpace(token)) return " ";
  for (const std::string_view mark : kWordStarts) {
    if (StartsWith(token, mark)) return " " + token.substr(mark.size());
  }
  if (IsSpecial(token)) return "";
  return !is_word_piece ? token : StartsWith(token, "##") ? token.substr(2) : ' ' + token;
}

/// In WordPiece, it is the pieces that do not start a word that are marked.
bool IsWordPiece(const Symbols& tokens) {
  return !Every(tokens, [](auto& token) {
    return token.second.size() <= 2 || !StartsWith(token.second, "##");
  });
}

/// A symbol table may go on with disambiguation symbols, which the model does not have.
int NumTokens(const Symbols& tokens) {
  const auto last = std::find_if(tokens.rbegin(), tokens.rend(),
                                 [](auto& token) { return !IsDisambiguationSymbol(token.second); });
  return static_cast<int>(std::distance(last, tokens.rend()));
}

/// The name of each of a model's outputs. Those that the list leaves out get "".
std::vector<std::string> NameOutputs(const Symbols& tokens, int outputs, const std::string& where) {
  const int listed = NumTokens(tokens);
  // NeMo's vocab.txt for a SentencePiece model lacks the first token, <unk>, as well as the blank.
  const bool lacks_first =
      outputs == listed + 2 && IsWordPiece(tokens) && !IsSpecial(tokens.begin()->second);
  std::vector<std::string> names(outputs);
  for (const auto& [number, name] : tokens) {
    if (number < outputs - (lacks_first ? 1 : 0) &&
        (number < listed || !IsDisambiguationSymbol(name))) {
      names[number + (lacks_first ? 1 : 0)] = name;
    } else if (!IsDisambiguationSymbol(name)) {
      throw InputError(where, fmt::format("there is no column for token {}", number));
    }
  }
  return names;
}

/// A way to read a matrix.
struct Layout {
  bool by_rows;
  std::vector<std::string> names;
  int blank = -1;
  /// The share of the frames in which the blank is the likeliest.
  double blank_share = -1;
};

/// The blank is the token of that name or one that the list leaves out, whichever comes more often.
Layout LayOut(const Matrix& matrix, bool by_rows, const Symbols& tokens, const std::string& where) {
  const int outputs = by_rows ? matrix.cols() : matrix.rows(),
            frames = static_cast<int>(matrix.size() / outputs);
  Layout layout{by_rows, NameOutputs(tokens, outputs, where)};
  std::vector<int> wins(outputs);
  std::vector<float> scores(outputs);
  for (int frame = 0; frame < frames; ++frame) {
    for (int n = 0; n < outputs; ++n) scores[n] = by_rows ? matrix(frame, n) : matrix(n, frame);
    const int best = ArgMax(scores);
    if (std::count(scores.begin(), scores.end(), scores[best]) == 1) ++wins[best];
  }
  const auto consider = [&](int output) {
    if (layout.blank < 0 || wins[output] > wins[layout.blank]) layout.blank = output;
  };
  const auto named = MapEach(layout.names, [](auto& name) {
    return std::find(kBlanks.begin(), kBlanks.end(), FoldCase(name)) - kBlanks.begin();
  });
  for (int n = outputs - 1; n >= 0; --n) {
    if (layout.names[n].empty()) consider(n);
  }
  if (named[ArgMin(named)] < Size(kBlanks)) consider(ArgMin(named));
  if (layout.blank >= 0) layout.blank_share = 1.0 * wins[layout.blank] / frames;
  return layout;
}

/// Where there are about as many frames as tokens, the blank tells which are which: it is the
/// likeliest in many frames.
Layout ChooseLayout(const Matrix& matrix, const Symbols& tokens, const std::string& where) {
  // Hugging Face's vocab.json lacks the tokens that were added later, such as <s> and </s>.
  constexpr int kMostUnlisted = 4;
  const int listed = NumTokens(tokens);
  std::optional<Layout> best;
  for (const bool by_rows : {true, false}) {
    const int unlisted = (by_rows ? matrix.cols() : matrix.rows()) - listed;
    if (unlisted < 0 || unlisted > std::clamp(listed / 3, 1, kMostUnlisted)) continue;
    Layout layout = LayOut(matrix, by_rows, tokens, where);
    if (!best || layout.blank_share > best->blank_share) best = std::move(layout);
  }
  if (!best) {
    throw InputError(where, fmt::format("a {} by {} matrix does not fit a list of {}",
                                        matrix.rows(), matrix.cols(), Counted(listed, "token")));
  }
  if (best->blank < 0)
    throw InputError(where, "none of the tokens is the blank; call it <blank> in the list");
  std::replace(best->names.begin(), best->names.end(), std::string(), std::string("<unlisted>"));
  return *best;
}

/// Logarithms are never positive, and logits hardly ever lie all between 0 and 1.
bool HoldsProbabilities(const Matrix& matrix) {
  constexpr float kRounding = 0.02F;
  return Every(matrix.values(),
               [](float value) { return value >= -kRounding && value <= 1 + kRounding; });
}

}  // namespace

bool TokensSpellWords(const Symbols& tokens) {
  const bool is_word_piece = IsWordPiece(tokens);
  bool has_space = false;
  bool all_letters = true;
  bool has_pieces = false;
  for (const auto& [number, token] : tokens) {
    if (HasIpa(token)) return false;
    const std::string text = AsText(token, is_word_piece);
    has_space = has_space || text == " ";
    has_pieces = has_pieces || (text.size() > 1 && text[0] == ' ');
    all_letters = all_letters && ToCodePoints(text).size() <= 1;
  }
  return has_pieces || (has_space && all_letters);
}

CtcPosteriors::CtcPosteriors(const Matrix& matrix, const Symbols& tokens,
                             const std::string& where) {
  if (matrix.empty()) return;
  Layout layout = ChooseLayout(matrix, tokens, where);
  const bool by_rows = layout.by_rows;
  names_ = std::move(layout.names);
  blank_ = layout.blank;
  is_word_piece_ = IsWordPiece(tokens);

  const bool probabilities = HoldsProbabilities(matrix);
  std::vector<double> scores(names_.size());
  for (int frame = 0; frame < (by_rows ? matrix.rows() : matrix.cols()); ++frame) {
    for (int token = 0; token < Size(scores); ++token) {
      const double value = by_rows ? matrix(frame, token) : matrix(token, frame);
      if (!(value < HUGE_VAL)) {
        throw InputError(where, fmt::format("frame {} holds {}", frame + 1, value));
      }
      scores[token] = probabilities ? std::log(std::max(value, 0.0)) : value;
    }
    // A frame in which nothing is possible is a batch's padding.
    if (*std::max_element(scores.begin(), scores.end()) > -HUGE_VAL) {
      frames_.push_back(Likeliest(scores));
    }
  }
}

std::vector<CtcPosteriors::Hypothesis> CtcPosteriors::Likeliest(
    const std::vector<double>& log_scores) {
  const double best = *std::max_element(log_scores.begin(), log_scores.end());
  double total = 0;
  std::vector<Hypothesis> kept;
  for (int token = 0; token < Size(log_scores); ++token) {
    const double loss = best - log_scores[token];
    total += std::exp(-loss);
    if (loss < kTokenBeam) kept.push_back({token, loss});
  }
  std::stable_sort(kept.begin(), kept.end(), [](auto& a, auto& b) { return a.cost < b.cost; });
  kept.resize(std::min(Size(kept), kMostTokens));
  for (Hypothesis& candidate : kept) candidate.cost += std::log(total);
  return kept;
}

Lattice CtcPosteriors::Tokens() const {
  // A node is a frame's token, since that decides whether the next frame's is a repeat.
  struct Node {
    int token;
    int number;
  };
  LatticeBuilder builder;
  std::vector<Node> before{{blank_, LatticeBuilder::kStart}};
  double held_over = 0;
  for (const std::vector<Hypothesis>& frame : frames_) {
    if (frame.size() == 1 && before.size() == 1 && frame[0].token == before[0].token) {
      held_over += frame[0].cost;
      continue;
    }
    std::vector<Node> nodes;
    for (const auto& [token, cost] : frame) {
      nodes.push_back({token, builder.AddNode()});
      for (const Node& from : before) {
        const int label = token == blank_ || token == from.token ? 0 : token + 1;
        builder.Add(from.number, {nodes.back().number, label, 0, cost, 1});
      }
    }
    before = std::move(nodes);
  }
  for (const Node& last : before) builder.Add(last.number, {LatticeBuilder::kEnd, 0, 0, held_over});
  return builder.Build();
}

std::vector<ImportedHypothesis> CtcPosteriors::Sentences() const {
  Lattice lattice = Tokens();
  for (LatticeArc& arc : lattice.arcs) arc.word = arc.phone;
  std::vector<ImportedHypothesis> sentences;
  for (const WordString& string : NBest(lattice, {1, 0}, kSentences)) {
    std::string text;
    for (const int label : string.words) text += AsText(Name(label), is_word_piece_);
    sentences.push_back({Join(SplitWords(text), " "), string.acoustic_cost});
  }
  return sentences;
}

}  // namespace meant
