#include "meant/whisper/whisper_recogniser.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "meant/base/text.h"
#include "meant/language/transcripts.h"
#include "meant/whisper/model.h"
#include "meant/whisper/search.h"

namespace meant {
namespace {

/// OpenAI's rule. Whisper doubts that a strained voice is speech, so that doubt alone is too
/// little.
bool IsSilence(const whisper::Hypotheses& found) {
  return found.list.empty() || (found.no_speech > 0.6F && found.list[0].MeanLogProbability() < -1);
}

class WhisperHearing final : public Hearing {
 public:
  WhisperHearing(const Whisper& whisper, const Audio& audio) : whisper_(whisper) {
    std::vector<float> samples = Resample(audio, LogMel::kSampleRate).samples;
    // Resampling may round a full window up.
    samples.resize(std::min(Size(samples), whisper.most_samples()));
    encoding = whisper.Encode(samples);
  }

  std::vector<WordTime> Time(const Sentence& words) override {
    return whisper_.Time(encoding, words);
  }

  std::vector<SoundCost> Score(const std::vector<Candidate>& sentences,
                               const Lexicon& /*lexicon*/) override {
    std::vector<std::string> texts;
    for (const Candidate& each : sentences) {
      if (scored.try_emplace(each.written).second && whisper_.Fits(each.written))
        texts.push_back(each.written);
    }
    for (whisper::Hypothesis& each : whisper_.Score(encoding, texts))
      scored[each.text] = std::move(each);
    return MapEach(sentences, [&](const Candidate& each) {
      SoundCost cost = CostOf(each);
      // As in the search; or a fragment that it dropped would win when another proposed it.
      if (!candidates.empty())
        cost.total += whisper::Leeway(Size(candidates[0].words) - Size(each.words));
      return cost;
    });
  }

  Doubts Doubt() override {
    return {CostOf(candidates[0]).words, std::vector<float>(candidates[0].words.size())};
  }

  /// By their text. One that is too long to write has no tokens.
  std::map<std::string, whisper::Hypothesis> scored;
  Whisper::Encoding encoding;

 private:
  SoundCost CostOf(const Candidate& sentence) const {
    const whisper::Hypothesis& written = scored.at(sentence.written);
    if (written.token_log_probabilities.empty()) return {HUGE_VAL};
    // A mark of punctuation is in doubt far more often than a word, and does not count.
    std::vector<float> costs;
    for (int i = 0; i < Size(written.tokens); ++i) {
      const std::string_view token = whisper_.model().tokeniser.Bytes(written.tokens[i]);
      if (costs.empty() || StartsWith(token, " ")) costs.push_back(0);
      if (token.find_first_not_of(".,;:?!-") != std::string_view::npos)
        costs.back() -= written.token_log_probabilities[i];
    }
    // Digits and hyphens make more words of speech than of writing.
    SoundCost cost{-written.log_probability};
    for (std::size_t i = 0; i < sentence.words.size() && !costs.empty(); ++i)
      cost.words.push_back(costs[i * costs.size() / sentence.words.size()]);
    cost.words.resize(sentence.words.size());
    return cost;
  }

  const Whisper& whisper_;
};

class WhisperRecogniser final : public Recogniser {
 public:
  WhisperRecogniser(Whisper whisper, const Lexicon& spelling)
      : whisper_(std::move(whisper)), spelling_(spelling) {}

  /// The beam is the same whatever is asked for, so that every format gives the same words.
  std::unique_ptr<Hearing> Listen(const Speech& speech, const Request& /*request*/) const override {
    auto hearing = std::make_unique<WhisperHearing>(whisper_, speech.audio);
    const whisper::Hypotheses found = whisper_.Search(hearing->encoding);
    hearing->no_speech = found.no_speech;
    if (!speech.is_own && IsSilence(found)) return hearing;
    std::vector<Candidate>& candidates = hearing->candidates;
    for (const whisper::Hypothesis& each : found.list) {
      Sentence words = CleanWords(SplitWords(each.text), spelling_);
      const auto is_same = [&](const Candidate& other) { return other.words == words; };
      if (words.empty() || std::any_of(candidates.begin(), candidates.end(), is_same)) continue;
      Candidate& added = candidates.emplace_back(Candidate{std::move(words)});
      added.cost = added.acoustic_cost = -each.log_probability;
      added.written = each.text;
      hearing->scored[each.text] = each;
    }
    DropEchoes(candidates);
    return hearing;
  }

  double longest_seconds() const override {
    return 1.0 * whisper_.most_samples() / LogMel::kSampleRate;
  }

 private:
  Whisper whisper_;
  const Lexicon& spelling_;
};

}  // namespace

std::shared_ptr<const Recogniser> MakeWhisperRecogniser(Whisper whisper, const Lexicon& spelling) {
  return std::make_shared<WhisperRecogniser>(std::move(whisper), spelling);
}

std::shared_ptr<const Recogniser> MakeWhisperRecogniser(Whisper whisper) {
  static const Lexicon kNoSpellings;
  return MakeWhisperRecogniser(std::move(whisper), kNoSpellings);
}

}  // namespace meant
