#pragma once

#include <optional>
#include <string>

#include "meant/base/faults.h"
#include "meant/corpus/data_dir.h"
#include "meant/language/locale.h"
#include "meant/language/phone_set.h"

namespace meant {

/// What to check. An empty path is left out.
struct CheckedFiles {
  std::string data;
  DataOptions data_options;
  std::string lexicon;
  std::string lm;
  /// The model's. With none, as for training, the lexicon may have any.
  std::optional<PhoneSet> phones;
  Locale locale{};
};

/// Each message names a file, a cause and what to do.
struct Findings {
  /// What would stop a command, or cost it a recording.
  Faults faults;
  /// What a command would work round, perhaps not as was meant.
  std::vector<std::string> warnings;
  int usable_recordings = 0;
  double usable_seconds = 0;
};

/// Reads all the files, audio included, alone and against each other. Without a lexicon, words are
/// looked up in the default one. The reporter gets only progress.
Findings Check(const CheckedFiles& files, Reporter& reporter);

}  // namespace meant
