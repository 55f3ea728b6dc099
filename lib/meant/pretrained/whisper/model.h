#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "meant/pretrained/tokeniser.h"
#include "meant/pretrained/whisper/guards.h"
#include "meant/pretrained/whisper/log_mel.h"
#include "meant/pretrained/whisper/window.h"

namespace meant::whisper {

/// All of a pretrained model but its network: how sound goes in, and how text comes out.
struct Model {
  Model(std::string its_folder, const Thinning& how_thin, const Locale& its_locale = {});

  /// Throws Error if the full window cannot hold so many.
  Window WindowFor(std::size_t samples) const;
  /// With the space that Whisper puts before a sentence. Throws InputError if the tokeniser is not
  /// this network's.
  std::vector<int> TokensOf(const std::string& text) const;
  /// The most tokens that the decoder has positions for.
  int room() const { return config.sizes.decoder.positions - Size(config.prefix); }
  /// Throws Error, quoting `text`, if its tokens are more than that.
  void RequireRoom(const std::vector<int>& tokens, const std::string& text) const;

  std::string folder;
  Locale locale;
  WhisperConfig config;
  Thinning thinning;
  LogMel log_mel;
  Tokeniser tokeniser;
  AllowedTokens allowed;
};

}  // namespace meant::whisper
