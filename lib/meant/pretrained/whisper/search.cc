#include "meant/pretrained/whisper/search.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "meant/base/parallel.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/nnet/kernels.h"
#include "meant/search/hypothesis.h"

namespace meant::whisper {
namespace {

/// A sentence so far, as its last token and the path before that.
struct Path {
  int before = -1;
  int token = -1;
  int length = 0;
  float token_log_probability = 0;
  double log_probability = 0;
  std::string words{};
  int fresh_words = 0;
  /// Once the path is in the beam: its place in the tree, and the log probability of ending there.
  int node = 0;
  float end_log_probability = 0;
};

/// The likeliest `count` of the allowed tokens, best first.
std::vector<int> BestTokens(const float* logits, const Model& model, bool first, int count) {
  std::vector<int> best;
  float least = std::numeric_limits<float>::lowest();
  for (int token = 0; token < model.config.special.end; ++token) {
    if (!(logits[token] > least) || !model.allowed.Has(token, first)) continue;
    const auto is_worse = [&](int other) { return logits[other] < logits[token]; };
    best.insert(std::find_if(best.begin(), best.end(), is_worse), token);
    if (Size(best) > count) best.pop_back();
    if (Size(best) == count) least = logits[best.back()];
  }
  return best;
}

class Beam {
 public:
  Beam(const Model& model, const BeamOptions& options)
      : model_(model), config_(model.config), options_(options), paths_(1) {
    paths_[0].node = tree_.Add(config_.prefix, TokenTree::kNoParent);
  }

  ScoredTexts Run(const Predict& predict, int most_tokens) {
    ScoredTexts result;
    for (int length = 0; !live_.empty(); ++length) {
      const Tensor logits = predict(tree_);
      if (length == 0) {
        result.no_speech = std::exp(logits.Row(0)[config_.special.no_speech] -
                                    nnet::LogSumExp(logits.Row(0), logits.cols()));
      }
      std::vector<Path> steps = Steps(logits);
      for (const int path : live_) End(path);
      if (length == most_tokens) break;
      Advance(std::move(steps));
    }
    for (auto& [words, fresh_words, hypothesis] : ended_) {
      if (hypothesis.log_probability < ended_[0].hypothesis.log_probability - options_.reach) break;
      hypothesis.text = Trim(model_.tokeniser.Decode(hypothesis.tokens));
      result.list.push_back(std::move(hypothesis));
    }
    return result;
  }

 private:
  struct Ended {
    std::string words;
    int fresh_words;
    ScoredText hypothesis{};

    bool IsPartOf(const Ended& whole) const {
      const double leeway = CostOfOmitting(whole.fresh_words - fresh_words);
      return leeway > 0 && whole.hypothesis.log_probability + leeway > hypothesis.log_probability;
    }
  };

  /// The likeliest ways for the live paths to go on, best first.
  std::vector<Path> Steps(const Tensor& logits) {
    // Some will turn out to be the same words.
    const int wanted = 3 * options_.width;
    const auto steps_from = ParallelMap(Size(live_), [&](int index) {
      Path& path = paths_[live_[index]];
      const float* row = logits.Row(logits.rows() - Size(live_) + index);
      const float total = nnet::LogSumExp(row, logits.cols());
      path.end_log_probability = row[config_.special.end] - total;
      std::vector<Path> steps;
      for (const int token : BestTokens(row, model_, path.length == 0, wanted)) {
        const float cost = row[token] - total;
        if (!std::isfinite(cost)) continue;
        steps.push_back({live_[index], token, path.length + 1, cost, path.log_probability + cost});
      }
      return steps;
    });
    std::vector<Path> steps;
    for (const auto& some : steps_from) steps.insert(steps.end(), some.begin(), some.end());
    std::stable_sort(steps.begin(), steps.end(), [](const Path& a, const Path& b) {
      return a.log_probability > b.log_probability;
    });
    steps.resize(std::min(Size(steps), wanted));
    return steps;
  }

  void Advance(std::vector<Path> steps) {
    live_.clear();
    std::set<std::string> taken;
    for (Path& step : steps) {
      if (Size(live_) == options_.width) break;
      step.words = paths_[step.before].words;
      AppendBareWords(model_.tokeniser.Bytes(step.token), step.words);
      step.fresh_words = CountFreshWords(step.words);
      if (!IsIdle(step) && !IsHopeless(step) && taken.insert(step.words).second) {
        step.node = tree_.Add(step.token, paths_[step.before].node);
        live_.push_back(Size(paths_));
        paths_.push_back(std::move(step));
      }
    }
  }

  /// Whether its last three tokens were all punctuation.
  bool IsIdle(const Path& path) const {
    if (path.length < 3) return false;
    const Path& earlier = paths_[paths_[paths_[path.before].before].before];
    return Trim(earlier.words) == Trim(path.words);
  }

  bool IsHopeless(const Path& path) const {
    const auto lag_behind = [&](const Ended& ended) {
      return ended.hypothesis.log_probability - path.log_probability -
             CostOfOmitting(path.fresh_words - ended.fresh_words);
    };
    if (ended_.empty()) return false;
    return lag_behind(ended_.front()) > options_.reach ||
           (Size(ended_) == options_.width && lag_behind(ended_.back()) > 0);
  }

  void End(int last) {
    const Path& path = paths_[last];
    Ended ended{std::string(Trim(path.words)), path.fresh_words};
    if (ended.words.empty()) return;
    ScoredText& hypothesis = ended.hypothesis;
    hypothesis.tokens.resize(path.length);
    hypothesis.token_log_probabilities.assign(path.length + 1, path.end_log_probability);
    hypothesis.log_probability = path.log_probability + path.end_log_probability;
    for (const Path* at = &path; at->length > 0; at = &paths_[at->before]) {
      hypothesis.tokens[at->length - 1] = at->token;
      hypothesis.token_log_probabilities[at->length - 1] = at->token_log_probability;
    }
    Keep(std::move(ended));
  }

  void Keep(Ended ended) {
    const auto is_less_likely = [&](const Ended& other) {
      return other.hypothesis.log_probability < ended.hypothesis.log_probability;
    };
    const auto is_ousted = [&](const Ended& other) {
      return other.words == ended.words || other.IsPartOf(ended);
    };
    for (const Ended& other : ended_) {
      if (ended.IsPartOf(other) || (other.words == ended.words && !is_less_likely(other))) return;
    }
    ended_.erase(std::remove_if(ended_.begin(), ended_.end(), is_ousted), ended_.end());
    const auto worse = std::find_if(ended_.begin(), ended_.end(), is_less_likely);
    ended_.insert(worse, std::move(ended));
    if (Size(ended_) > options_.width) ended_.pop_back();
  }

  const Model& model_;
  const WhisperConfig& config_;
  BeamOptions options_;
  TokenTree tree_;
  /// Every path that was ever in the beam, from the empty one on, and those that are now.
  std::vector<Path> paths_;
  std::vector<int> live_{0};
  /// Best first, by their bare words.
  std::vector<Ended> ended_;
};

}  // namespace

ScoredTexts SearchBeam(const Predict& predict, const Model& model, int most_tokens,
                       const BeamOptions& options) {
  return Beam(model, options).Run(predict, most_tokens);
}

void ScoreTokens(const Predict& predict, const WhisperConfig& config,
                 std::vector<ScoredText>& sentences) {
  // Enough for fast products, and few enough for their logits to stay in the cache.
  constexpr int kNodesAtOnce = 48;
  struct Question {
    int token;
    float* answer;
  };
  TokenTree whole;
  const int root = whole.Add(config.prefix, TokenTree::kNoParent);
  std::map<std::pair<int, int>, int> children;
  std::map<int, std::vector<Question>> questions;
  for (ScoredText& sentence : sentences) {
    sentence.token_log_probabilities.resize(sentence.tokens.size() + 1);
    float* answer = sentence.token_log_probabilities.data();
    int node = root;
    for (const int token : sentence.tokens) {
      questions[node].push_back({token, answer++});
      const auto [child, is_new] = children.try_emplace({node, token}, whole.size());
      if (is_new) whole.Add(token, node);
      node = child->second;
    }
    questions[node].push_back({config.special.end, answer});
  }

  TokenTree tree;
  while (!sentences.empty() && tree.size() < whole.size()) {
    const int first = tree.size();
    for (int node = first; node < std::min(first + kNodesAtOnce, whole.size()); ++node) {
      tree.Add(whole.tokens[node], whole.parents[node]);
    }
    const Tensor logits = predict(tree);
    ParallelFor(logits.rows(), [&](int row) {
      const auto asked = questions.find(first + row);
      if (asked == questions.end()) return;
      const float total = nnet::LogSumExp(logits.Row(row), logits.cols());
      for (const auto& [token, answer] : asked->second) *answer = logits.Row(row)[token] - total;
    });
  }
  for (ScoredText& sentence : sentences) {
    const std::vector<float>& parts = sentence.token_log_probabilities;
    sentence.log_probability = std::accumulate(parts.begin(), parts.end(), 0.0);
  }
}

}  // namespace meant::whisper
