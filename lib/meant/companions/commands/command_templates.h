// Spoken commands in any language, as recorded takes (Al-Haddad). See docs/spoken-commands.md.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "meant/companions/commands/sound_features.h"

namespace meant {

/// A recording between its endpoints.
struct CommandTake {
  /// Empty if it holds no speech.
  Matrix cepstra;
  /// Those that SoundFeatures takes, if the templates have any.
  Matrix network_cepstra{};
};

struct SpokenCommand {
  /// One word or several, as the user spelt them.
  std::string words;
  std::vector<CommandTake> takes;
  /// The largest distance at which a recording is still this command.
  float threshold = 0;
};

/// Equal for names that differ only in case, accents, spaces and punctuation, as "New line." and
/// "newline" do.
std::string CommandKey(std::string_view words);

struct CommandTemplates {
  static constexpr int kFormatVersion = 3;
  static constexpr int kCepstra = 16;
  /// Cepstra and their deltas.
  static constexpr int kDimension = 2 * kCepstra;
  static constexpr int kLongestTakeSeconds = 10;
  static constexpr int kMostTakes = 2000;

  Analysis analysis = Analysis::kMfcc;
  /// For ApplyAffine. It centres the speaker's frames, and shrinks the directions in which takes of
  /// one command differ.
  Matrix transform;
  std::vector<SpokenCommand> commands;
  /// None in version 1.
  std::optional<SoundFeatures> features;

  /// Throws InputError if it cannot be read, or is too long to be one command.
  CommandTake Analyse(const AudioSource& source) const;
  /// `name` is for the message.
  CommandTake Analyse(Audio audio, const std::string& name) const;

  std::string Bytes() const;
  /// Throws InputError for a damaged or newer file. `file` is for messages.
  static CommandTemplates FromBytes(std::string_view bytes, const std::string& file);
};

}  // namespace meant
