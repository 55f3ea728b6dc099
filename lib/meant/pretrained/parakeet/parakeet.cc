#include "meant/pretrained/parakeet/parakeet.h"

#include <algorithm>
#include <cmath>

#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/language/written.h"
#include "meant/pretrained/model_folder.h"
#include "meant/pretrained/parakeet/search.h"
#include "meant/pretrained/parakeet/tdt_lattice.h"
#include "meant/pretrained/word_times.h"

namespace meant::parakeet {
namespace {

constexpr int kFrameSamples = Subsampling::kFactor * LogMel::kHop;
constexpr double kFrameSeconds = 1.0 * kFrameSamples / Pretrained::kSampleRate;

std::set<std::string> LargeMatrices(const Config& config) {
  std::set<std::string> names{"decoder.embedding.weight", "decoder.decoder_projector.weight",
                              "encoder_projector.weight", "encoder.subsampling.linear.weight"};
  for (int n = 0; n < config.predictor_layers; ++n) {
    for (const char* part : {"decoder.lstm.weight_ih_l", "decoder.lstm.weight_hh_l"})
      names.insert(part + std::to_string(n));
  }
  for (int n = 0; n < config.layers; ++n) {
    for (const char* part :
         {"feed_forward1.linear1", "feed_forward1.linear2", "feed_forward2.linear1",
          "feed_forward2.linear2", "self_attn.q_proj", "self_attn.k_proj", "self_attn.v_proj",
          "self_attn.o_proj", "self_attn.relative_k_proj", "conv.pointwise_conv1",
          "conv.pointwise_conv2"})
      names.insert("encoder.layers." + std::to_string(n) + '.' + part + ".weight");
  }
  return names;
}

std::vector<int> WritableTokens(const Config& config, const Tokeniser& tokeniser,
                                const Locale& locale, bool all) {
  constexpr std::u32string_view kOfEnglish =
      U" abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789'.,?!-:%$£€";
  const auto is_writable = [&](char32_t c) {
    return kOfEnglish.find(c) != std::u32string_view::npos ||
           (!locale.is_english() && locale.IsOwnLetter(c)) ||
           (locale.code() == "es" && (c == U'¿' || c == U'¡'));
  };
  std::vector<int> tokens;
  for (int token = 0; token < config.vocabulary - 1; ++token) {
    const std::string_view text = tokeniser.Bytes(token);
    if (all || (!text.empty() && Every(ToCodePoints(text), is_writable))) tokens.push_back(token);
  }
  return tokens;
}

/// The English models have no other letters.
bool IsMultilingual(const Config& config, const Tokeniser& tokeniser) {
  for (int token = 0; token < config.vocabulary - 1; ++token) {
    if (tokeniser.Bytes(token) == "ж") return true;
  }
  return false;
}

}  // namespace

bool HasLanguage(const Locale& locale) {
  return IsAmong(locale.code(),
                 "bg cs da de el en es et fi fr hr hu it lt lv mt nl pl pt ro ru sk sl sv uk");
}

struct Parakeet::Files {
  Files(const std::string& folder, const LoadOptions& options)
      : config(Config::Read(folder)),
        tokeniser(std::make_shared<Tokeniser>(folder)),
        checkpoint(config.OpenCheckpoint(folder)),
        read(checkpoint, LargeMatrices(config), options) {
    if (!options.locale.is_english() &&
        !(HasLanguage(options.locale) && IsMultilingual(config, *tokeniser)))
      RefuseLanguage(folder, options.locale);
  }

  Config config;
  std::shared_ptr<const Tokeniser> tokeniser;
  Checkpoint checkpoint;
  LayerReader read;
};

class Parakeet::Frames final : public Encoding {
 public:
  Frames(const Parakeet& model, Span<const float> samples)
      : model_(model),
        samples_(samples.begin(), samples.end()),
        frames_(model.encoder_.Forward({model.FeaturesOf(samples)}, nullptr, &phonetic_)),
        tree_(model.transducer_, frames_) {}

  /// The search's sums are partial, so what it finds is scored as any other sentence is.
  ScoredTexts Search(const BeamOptions& options) override {
    // Some will turn out to be the same words.
    std::vector<std::vector<int>> sentences =
        SearchBeam(tree_, {2 * options.width, options.reach}, model_.is_foreign_);
    sentences.emplace_back();
    ScoredTexts found{ScoreLabels(sentences)};
    found.no_speech = static_cast<float>(std::exp(found.list.back().log_probability));
    found.is_silence = found.no_speech > 0.6F;
    std::stable_sort(found.list.begin(), found.list.end(),
                     [](auto& a, auto& b) { return a.log_probability > b.log_probability; });
    std::set<std::string> seen{""};
    const auto is_old = [&](const ScoredText& each) {
      return Size(seen) > options.width ||
             !seen.insert(FoldCase(Join(MapEach(SplitWords(each.text), WithoutMarks), " "))).second;
    };
    found.list.erase(std::remove_if(found.list.begin(), found.list.end(), is_old),
                     found.list.end());
    return found;
  }

  std::vector<ScoredText> Score(const std::vector<std::string>& texts) override {
    if (texts.empty()) return {};
    std::vector<ScoredText> scored =
        ScoreLabels(MapEach(texts, [&](const std::string& text) { return model_.LabelsOf(text); }));
    for (int n = 0; n < Size(texts); ++n) scored[n].text = texts[n];
    return scored;
  }

  std::vector<WordTime> Time(const std::vector<std::string>& words) override {
    std::vector<int> labels, firsts;
    for (const std::string& word : InSentenceCase(words, model_.locale_)) {
      firsts.push_back(Size(labels));
      for (const int label : model_.LabelsOf(word)) labels.push_back(label);
    }
    if (labels.empty()) return std::vector<WordTime>(words.size(), {0, 0});
    const auto path = TdtLattice(tree_, {labels}, model_.beam_).BestPath(0);
    const double length = 1.0 * Size(samples_) / kSampleRate;
    const double end =
        std::min(length, kFrameSeconds * (path.back().frame + std::max(path.back().duration, 1)));
    std::vector<double> borders = MapEach(firsts, [&](int first) {
      return first < Size(path) ? kFrameSeconds * path[first].frame : end;
    });
    borders.push_back(end);
    return BetweenPauses(borders, MeasureActivity(samples_, kSampleRate));
  }

  SoundPattern Pattern() const override {
    return SoundPattern::Of(phonetic_, kFrameSamples, samples_);
  }

 private:
  std::vector<ScoredText> ScoreLabels(const std::vector<std::vector<int>>& sentences) {
    const TdtLattice lattice(tree_, sentences, model_.beam_);
    std::vector<ScoredText> scored(sentences.size());
    for (int n = 0; n < Size(sentences); ++n) {
      const auto tokens =
          MapEach(sentences[n], [&](int label) { return model_.transducer_.tokens[label]; });
      scored[n] = {
          std::string(Trim(model_.tokeniser_->Decode(tokens))), tokens,
          MapEach(lattice.BestPath(n), [](const auto& each) { return each.log_probability; }),
          lattice.LogProbability(n)};
    }
    return scored;
  }

  const Parakeet& model_;
  std::vector<float> samples_;
  Tensor phonetic_;
  Tensor frames_;
  PrefixTree tree_;
};

Parakeet::Parakeet(const std::string& folder, const LoadOptions& options, bool is_exact)
    : Parakeet(Files(folder, options), options, is_exact) {}

Parakeet::Parakeet(const Files& files, const LoadOptions& options, bool is_exact)
    : tokeniser_(files.tokeniser),
      locale_(options.locale),
      log_mel_(files.config.mel_bands),
      encoder_(files.config, files.checkpoint, files.read),
      transducer_(files.config, files.checkpoint, files.read,
                  WritableTokens(files.config, *tokeniser_, locale_, is_exact), options),
      beam_(is_exact ? HUGE_VALF : 14) {
  if (transducer_.tokens.empty())
    throw InputError(files.checkpoint.folder(), "its tokeniser has no letters of English");
  if (locale_.is_english() || locale_.IsOfItsScript(U'a')) return;
  for (const int token : transducer_.tokens) {
    const std::string_view text = tokeniser_->Bytes(token);
    is_foreign_.push_back(IsAscii(text) && HasLetter(text));
  }
}

std::vector<int> Parakeet::LabelsOf(const std::string& text) const {
  const std::vector<int>& writable = transducer_.tokens;
  // It has the usual form of each letter, and no ё.
  std::string plain;
  for (const char32_t c : ToCodePoints(locale_.WithOwnAccents(text))) {
    const std::string letter = ToUtf8({&c, 1}), form = locale_.WordForm(letter);
    plain += form == locale_.Lower(letter)     ? letter
             : letter == locale_.Lower(letter) ? form
                                               : locale_.Upper(form);
  }
  std::vector<int> labels;
  for (const int token : tokeniser_->EncodeSentence(plain)) {
    const auto found = std::lower_bound(writable.begin(), writable.end(), token);
    if (found != writable.end() && *found == token)
      labels.push_back(static_cast<int>(found - writable.begin()));
  }
  return labels;
}

bool Parakeet::Fits(const std::string& text) const {
  // Twice what the fastest talk has in the longest recording.
  constexpr int kMostLabels = 600;
  return Size(LabelsOf(text)) <= kMostLabels;
}

Matrix Parakeet::FeaturesOf(Span<const float> samples) const {
  if (Size(samples) > most_samples())
    throw Error("Parakeet hears at most " + std::to_string(most_samples()) +
                " samples at a time, not " + std::to_string(samples.size()));
  return log_mel_.Compute(samples);
}

std::unique_ptr<Encoding> Parakeet::Encode(Span<const float> samples) const {
  return std::make_unique<Frames>(*this, samples);
}

/// On held-out enrolment recordings, four passes did no better, and twice the rate did worse.
LoraOptions Parakeet::default_lora_options() const { return {/*rate=*/2e-3F, /*passes=*/2}; }

/// Recordings go through the encoder together, as far as the tape of the longest would hold them.
double Parakeet::AddGradient(const std::vector<Example>& batch, Random* augment) {
  double loss = 0;
  for (std::size_t first = 0, end = 0; first < batch.size(); first = end) {
    int samples = Size(batch[end++].samples);
    while (end < batch.size() && (samples += Size(batch[end].samples)) <= most_samples() / 2) ++end;
    loss += AddGradientOfAll({&batch[first], end - first}, augment);
  }
  return loss;
}

double Parakeet::AddGradientOfAll(Span<const Example> examples, Random* augment) {
  std::vector<Matrix> mels;
  for (const Example& each : examples) {
    Matrix& mel = mels.emplace_back(FeaturesOf(each.samples));
    if (augment != nullptr) MaskBands(mel, mel.rows(), *augment);
  }
  Encoder::Tape tape;
  const Tensor frames = encoder_.Forward(mels, &tape);
  Tensor d_frames = Tensor::Zeros(frames.rows(), frames.cols());
  double loss = 0;
  for (int n = 0; n < Size(examples); ++n) {
    const auto [first, count] = tape.recordings[n];
    const std::vector<int> labels = LabelsOf(examples[n].text);
    PrefixTree tree(transducer_, frames.Rows(first, count));
    // Before it has learnt, the model may find the true path very unlikely.
    const TdtLattice lattice(tree, {labels}, 2 * beam_);
    const float weight = examples[n].weight / static_cast<float>(labels.size() + 1);
    lattice.AddGradient(0, weight, transducer_.head, d_frames.Row(first));
    loss -= weight * lattice.LogProbability(0);
  }
  encoder_.Backward(tape, d_frames);
  return loss;
}

}  // namespace meant::parakeet
