#include "meant/pretrained/pretrained_recogniser.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "meant/base/text.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

class PretrainedResult final : public DecodeResult {
 public:
  PretrainedResult(const Pretrained& model, const Speech& speech, const Lexicon& spelling)
      : model_(model) {
    std::vector<float> samples = Resample(speech.audio, Pretrained::kSampleRate).samples;
    // Resampling may round a full window up.
    samples.resize(std::min(Size(samples), model.most_samples()));
    encoding_ = model.Encode(samples);
    // The beam is the same whatever is asked for, so that every format gives the same words.
    ScoredTexts found = encoding_->Search({});
    no_speech = found.no_speech;
    if (found.is_silence && !speech.is_own) return;
    for (ScoredText& each : found.list) {
      const Sentence words = CleanWords(SplitWords(each.text), spelling);
      if (words.empty() || !Every(hypotheses, [&](auto& other) { return other.words != words; }))
        continue;
      Hypothesis& added = hypotheses.emplace_back(Hypothesis{words, -each.log_probability});
      scored_[added.written = each.text] = std::move(each);
    }
    DropEchoes(hypotheses);
  }

  std::vector<WordTime> Time(const Sentence& words) override { return encoding_->Time(words); }

  std::vector<SoundCost> Score(const std::vector<Hypothesis>& sentences,
                               const Lexicon& /*lexicon*/) override {
    std::vector<std::string> texts;
    for (const Hypothesis& each : sentences) {
      const ScoredText impossible{each.written, {}, {}, -HUGE_VAL};
      if (scored_.try_emplace(each.written, impossible).second && model_.Fits(each.written))
        texts.push_back(each.written);
    }
    for (ScoredText& each : encoding_->Score(texts)) scored_[each.text] = std::move(each);
    return MapEach(sentences, [&](const Hypothesis& each) {
      return SoundCost{-scored_.at(each.written).log_probability, WordCostsOf(each)};
    });
  }

  ConfidenceFeatures FeaturesOfBest() override {
    return {MapEach(WordCostsOf(hypotheses[0]), [](float cost) { return WordFeatures{cost}; })};
  }

  SoundPattern Pattern() const override { return encoding_->Pattern(); }

 private:
  std::vector<float> WordCostsOf(const Hypothesis& sentence) const {
    const ScoredText& written = scored_.at(sentence.written);
    // A mark of punctuation is in doubt far more often than a word, and does not count.
    std::vector<float> costs;
    for (int i = 0; i < Size(written.tokens); ++i) {
      const std::string_view token = model_.tokeniser().Bytes(written.tokens[i]);
      const bool is_character =
          !model_.locale().has_spaces() && !token.empty() && (token[0] & 0xc0) == 0xc0;
      if (costs.empty() || StartsWith(token, " ") || is_character) costs.push_back(0);
      if (token.find_first_not_of(".,;:?!-") != std::string_view::npos)
        costs.back() -= written.token_log_probabilities[i];
    }
    // Digits and hyphens make more words of speech than of writing.
    std::vector<float> spoken(sentence.words.size());
    for (std::size_t i = 0; i < spoken.size() && !costs.empty(); ++i)
      spoken[i] = costs[i * costs.size() / spoken.size()];
    return spoken;
  }

  const Pretrained& model_;
  std::unique_ptr<Encoding> encoding_;
  /// By their text.
  std::map<std::string, ScoredText> scored_;
};

class PretrainedRecogniser final : public Recogniser {
 public:
  PretrainedRecogniser(std::shared_ptr<const Pretrained> model, const Lexicon* spelling)
      : model_(std::move(model)),
        no_spellings_(model_->locale()),
        spelling_(spelling != nullptr ? *spelling : no_spellings_) {}

  std::unique_ptr<DecodeResult> Decode(const Speech& speech,
                                       const Request& /*request*/) const override {
    return std::make_unique<PretrainedResult>(*model_, speech, spelling_);
  }
  double longest_seconds() const override {
    return 1.0 * model_->most_samples() / Pretrained::kSampleRate;
  }
  bool is_frame_synchronous() const override { return model_->is_frame_synchronous(); }
  Locale locale() const override { return model_->locale(); }

 private:
  std::shared_ptr<const Pretrained> model_;
  const Lexicon no_spellings_;
  const Lexicon& spelling_;
};

}  // namespace

std::shared_ptr<const Recogniser> MakeRecogniser(std::shared_ptr<const Pretrained> model,
                                                 const Lexicon* spelling) {
  return std::make_shared<PretrainedRecogniser>(std::move(model), spelling);
}

}  // namespace meant
