#include "meant/pretrained/whisper/whisper_recogniser.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "meant/base/text.h"
#include "meant/language/transcripts.h"
#include "meant/pretrained/whisper/model.h"
#include "meant/pretrained/whisper/search.h"

namespace meant {
namespace {

/// OpenAI's rule. Whisper doubts that a strained voice is speech, so that doubt alone is too
/// little.
bool IsSilence(const whisper::ScoredTexts& found) {
  return found.list.empty() || (found.no_speech > 0.6F && found.list[0].MeanLogProbability() < -1);
}

class WhisperResult final : public DecodeResult {
 public:
  WhisperResult(const Whisper& whisper, const Audio& audio) : whisper_(whisper) {
    std::vector<float> samples = Resample(audio, LogMel::kSampleRate).samples;
    // Resampling may round a full window up.
    samples.resize(std::min(Size(samples), whisper.most_samples()));
    encoding = whisper.Encode(samples);
  }

  std::vector<WordTime> Time(const Sentence& words) override {
    return whisper_.Time(encoding, words);
  }

  std::vector<SoundCost> Score(const std::vector<Hypothesis>& sentences,
                               const Lexicon& /*lexicon*/) override {
    std::vector<std::string> texts;
    for (const Hypothesis& each : sentences) {
      if (scored.try_emplace(each.written).second && whisper_.Fits(each.written))
        texts.push_back(each.written);
    }
    for (whisper::ScoredText& each : whisper_.Score(encoding, texts))
      scored[each.text] = std::move(each);
    return MapEach(sentences, [&](const Hypothesis& each) {
      SoundCost cost = CostOf(each);
      // As in the search; or a fragment that it dropped would win when another proposed it.
      if (!hypotheses.empty())
        cost.total += whisper::Leeway(Size(hypotheses[0].words) - Size(each.words));
      return cost;
    });
  }

  ConfidenceFeatures FeaturesOfBest() override {
    return {CostOf(hypotheses[0]).words, std::vector<float>(hypotheses[0].words.size())};
  }

  /// By their text. One that is too long to write has no tokens.
  std::map<std::string, whisper::ScoredText> scored;
  Whisper::Encoding encoding;

 private:
  SoundCost CostOf(const Hypothesis& sentence) const {
    const whisper::ScoredText& written = scored.at(sentence.written);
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
  std::unique_ptr<DecodeResult> Decode(const Speech& speech,
                                       const Request& /*request*/) const override {
    auto decoded = std::make_unique<WhisperResult>(whisper_, speech.audio);
    const whisper::ScoredTexts found = whisper_.Search(decoded->encoding);
    decoded->no_speech = found.no_speech;
    if (!speech.is_own && IsSilence(found)) return decoded;
    std::vector<Hypothesis>& hypotheses = decoded->hypotheses;
    for (const whisper::ScoredText& each : found.list) {
      Sentence words = CleanWords(SplitWords(each.text), spelling_);
      const auto is_same = [&](const Hypothesis& other) { return other.words == words; };
      if (words.empty() || std::any_of(hypotheses.begin(), hypotheses.end(), is_same)) continue;
      Hypothesis& added = hypotheses.emplace_back(Hypothesis{std::move(words)});
      added.cost = added.acoustic_cost = -each.log_probability;
      added.written = each.text;
      decoded->scored[each.text] = each;
    }
    DropEchoes(hypotheses);
    return decoded;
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
