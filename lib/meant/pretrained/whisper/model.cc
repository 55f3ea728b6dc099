#include "meant/pretrained/whisper/model.h"

#include <algorithm>

#include "meant/base/error.h"
#include "meant/base/text.h"

namespace meant::whisper {

Model::Model(std::string its_folder, const Thinning& how_thin, const Locale& its_locale)
    : folder(std::move(its_folder)),
      locale(its_locale),
      config(ReadWhisperConfig(folder, locale)),
      thinning(how_thin),
      log_mel(config.sizes.mel_bands),
      tokeniser(folder),
      allowed(config, tokeniser, locale) {
  // The convolutions and the spectrum's own frames reach this far beyond the sound.
  constexpr int kLeastMargin = 2;
  if (thinning.margin < kLeastMargin || thinning.stand_ins < 1) {
    throw Error("the thinned window needs a margin of two frames, and a stand-in");
  }
  if (room() < 1) throw InputError(folder, "its decoder has too few positions to write anything");
}

Window Model::WindowFor(std::size_t samples) const {
  const int positions = config.sizes.encoder.positions;
  const std::size_t most = std::size_t{kSamplesPerFrame} * positions;
  if (samples > most) {
    throw Error("Whisper hears at most " + std::to_string(most) + " samples at a time, not " +
                std::to_string(samples));
  }
  return {samples, positions, thinning};
}

std::vector<int> Model::TokensOf(const std::string& text) const {
  std::vector<int> tokens = tokeniser.EncodeSentence(text);
  if (std::any_of(tokens.begin(), tokens.end(), [&](int t) { return t >= config.special.end; })) {
    throw InputError(folder, "its tokeniser has tokens that its network lacks");
  }
  return tokens;
}

void Model::RequireRoom(const std::vector<int>& tokens, const std::string& text) const {
  if (Size(tokens) <= room()) return;
  throw Error(Quoted(text) + " has " + Counted(tokens.size(), "token") +
              ", and Whisper writes at most " + std::to_string(room()) + " at a time");
}

}  // namespace meant::whisper
