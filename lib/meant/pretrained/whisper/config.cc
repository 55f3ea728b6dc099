#include "meant/pretrained/whisper/config.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/pretrained/model_folder.h"
#include "meant/pretrained/tokeniser.h"

namespace meant {
namespace {

// Each lies far above the largest Whisper's.
constexpr int kMostLayers = 256;
constexpr int kMostHeads = 256;
constexpr int kMostBands = 512;
constexpr int kMostExtent = 1 << 16;
/// The prefix, a token of text, and the end.
constexpr int kLeastPositions = 6;

WhisperSizes::Stack ReadStack(const JsonValue& config, const std::string& stack,
                              const char* positions, int width) {
  const JsonValue heads = config[stack + "_attention_heads"];
  if (width % heads.Int(1, kMostHeads) != 0) heads.Fail("the heads do not divide \"d_model\"");
  return {config[stack + "_layers"].Int(1, kMostLayers), heads.Int(1, kMostHeads),
          config[stack + "_ffn_dim"].Int(1, kMostExtent),
          config[positions].Int(kLeastPositions, kMostExtent)};
}

/// The two configurations as one, with the tokeniser behind them.
class Settings {
 public:
  Settings(const std::string& folder, const JsonValue& config, int vocabulary)
      : folder_(folder), config_(config), vocabulary_(vocabulary) {
    const std::string path = PathIn(folder, kGenerationFile);
    if (IsFile(path)) generation_.emplace(path);
  }

  const std::string& folder() const { return folder_; }

  std::optional<JsonValue> Find(const char* key) const {
    const std::optional<JsonValue> value =
        generation_ ? generation_->root().Find(key) : std::nullopt;
    return value ? value : config_.Find(key);
  }

  /// The token spelt `name`, which the configurations may give under `key`: alone, first in a list,
  /// or in a table under `entry`.
  int Token(const char* name, const char* key, const char* entry = nullptr) {
    std::optional<JsonValue> value = Find(key);
    if (value && entry != nullptr) value = value->Find(entry);
    if (value && value->is_array() && !value->is_unset()) value = value->Items().front();
    if (value) return value->Int(0, vocabulary_ - 1);

    if (!tokeniser_) tokeniser_.emplace(folder_);
    const std::optional<int> token = tokeniser_->FindSpecial(name);
    if (!token || *token >= vocabulary_) {
      throw InputError(folder_, "neither generation_config.json nor the tokeniser gives a token " +
                                    Quoted(name) + " that the model has");
    }
    return *token;
  }

  /// Tokens that the model lacks need no suppressing, and some lists are a larger model's.
  std::vector<int> Suppressed(const char* key) const {
    std::set<int> tokens;
    if (const auto list = Find(key)) {
      for (const JsonValue& token : list->Items()) tokens.insert(token.Int(-1, kMostTokens));
    }
    return {tokens.lower_bound(0), tokens.lower_bound(vocabulary_)};
  }

 private:
  std::string folder_;
  JsonValue config_;
  int vocabulary_;
  std::optional<JsonDocument> generation_;
  std::optional<Tokeniser> tokeniser_;
};

SpecialTokens ReadSpecialTokens(Settings& settings) {
  SpecialTokens special;
  special.end = settings.Token("<|endoftext|>", "eos_token_id");
  special.start = settings.Token("<|startoftranscript|>", "decoder_start_token_id");
  special.previous = settings.Token("<|startofprev|>", "prev_sot_token_id");
  special.no_timestamps = settings.Token("<|notimestamps|>", "no_timestamps_token_id");
  // No configuration gives this one, and its spelling varies.
  special.no_speech = special.no_timestamps - 1;
  return special;
}

int ReadLanguageToken(Settings& settings, const Locale& locale) {
  static const std::map<std::string, std::string> kOwnCodes{
      {"fil", "tl"}, {"jv", "jw"}, {"nb", "no"}};
  const auto own = kOwnCodes.find(locale.code());
  const std::string name = "<|" + (own == kOwnCodes.end() ? locale.code() : own->second) + "|>";
  const std::optional<JsonValue> listed = settings.Find("lang_to_id");
  if (!locale.is_english() && listed && !listed->Find(name))
    RefuseLanguage(settings.folder(), locale);
  return settings.Token(name.c_str(), "lang_to_id", name.c_str());
}

std::vector<int> ReadPrefix(Settings& settings, const SpecialTokens& special,
                            const Locale& locale) {
  // The English-only models have GPT-2's vocabulary. They list the languages too, but never saw
  // them.
  constexpr int kEndInGpt2 = 50256;
  const std::optional<JsonValue> multilingual = settings.Find("is_multilingual");
  if (multilingual ? !multilingual->Bool() : special.end == kEndInGpt2) {
    if (!locale.is_english()) RefuseLanguage(settings.folder(), locale);
    return {special.start, special.no_timestamps};
  }
  return {special.start, ReadLanguageToken(settings, locale),
          settings.Token("<|transcribe|>", "task_to_id", "transcribe"), special.no_timestamps};
}

std::vector<AlignmentHead> ReadAlignmentHeads(const Settings& settings,
                                              const WhisperSizes::Stack& decoder) {
  std::vector<AlignmentHead> heads;
  if (const auto list = settings.Find("alignment_heads")) {
    for (const JsonValue& pair : list->Items()) {
      const std::vector<JsonValue> numbers = pair.Items();
      if (numbers.size() != 2) pair.Fail("an alignment head must be a layer and a head");
      heads.push_back({numbers[0].Int(0, kMostLayers), numbers[1].Int(0, kMostHeads)});
    }
  }
  // A distilled model may still carry its teacher's list.
  const bool usable = std::all_of(heads.begin(), heads.end(), [&](const AlignmentHead& one) {
    return one.layer < decoder.layers && one.head < decoder.heads;
  });
  if (usable && !heads.empty()) return heads;
  heads.clear();
  for (int layer = decoder.layers / 2; layer < decoder.layers; ++layer) {
    for (int head = 0; head < decoder.heads; ++head) heads.push_back({layer, head});
  }
  return heads;
}

}  // namespace

WhisperSizes ReadWhisperSizes(const JsonValue& config) {
  if (const auto activation = config.Find("activation_function");
      activation && activation->String() != "gelu") {
    activation->Fail("the activation is " + Quoted(activation->String()) + ", not Whisper's GELU");
  }
  WhisperSizes sizes;
  sizes.mel_bands = config["num_mel_bins"].Int(1, kMostBands);
  sizes.width = config["d_model"].Int(1, kMostExtent);
  sizes.vocabulary = config["vocab_size"].Int(1, kMostTokens);
  sizes.encoder = ReadStack(config, "encoder", "max_source_positions", sizes.width);
  sizes.decoder = ReadStack(config, "decoder", "max_target_positions", sizes.width);
  return sizes;
}

WhisperConfig ReadWhisperConfig(const std::string& folder, const Locale& locale) {
  const JsonDocument file(PathIn(folder, kConfigFile));
  WhisperConfig config;
  config.sizes = ReadWhisperSizes(file.root());
  if (const auto ties = file.root().Find("tie_word_embeddings")) config.ties_output = ties->Bool();

  Settings settings(folder, file.root(), config.sizes.vocabulary);
  config.special = ReadSpecialTokens(settings);
  if (config.special.end == 0 || config.special.no_speech <= config.special.end) {
    throw InputError(folder,
                     "the special tokens are not in Whisper's order: text, then "
                     "<|endoftext|>, then the others");
  }
  config.prefix = ReadPrefix(settings, config.special, locale);
  config.suppressed = settings.Suppressed("suppress_tokens");
  config.suppressed_at_start = settings.Suppressed("begin_suppress_tokens");
  config.alignment_heads = ReadAlignmentHeads(settings, config.sizes.decoder);
  return config;
}

}  // namespace meant
