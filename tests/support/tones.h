// A made-up language whose three words are tones, each of a pitch and a length of its own.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "meant/base/random.h"
#include "meant/corpus/data_dir.h"
#include "meant/language/lexicon.h"
#include "support/files.h"
#include "support/signals.h"

namespace meant::testing {

/// By word.
constexpr std::array<double, 4> kToneFrames{0, 10, 30, 18};

/// Word w is phone w + 1, and is spelt as it.
inline Lexicon OnePhoneWords() {
  Lexicon lexicon(PhoneSet({"A", "B", "C"}));
  for (Phone phone = kFirstSpeechPhone; phone < lexicon.phones().size(); ++phone) {
    lexicon.Add(lexicon.phones().Name(phone), {{phone}});
  }
  return lexicon;
}

/// No word follows itself.
inline std::vector<Word> RandomWords(Random& random) {
  std::vector<Word> words{1 + random.Below(3)};
  while (words.size() < 5) words.push_back(1 + (words.back() + random.Below(2)) % 3);
  return words;
}

inline std::vector<Recording> RecordTones(int count, const TemporaryFolder& folder) {
  constexpr std::array<double, 4> kHz{0, 400, 1300, 3000};
  Random random(2);
  std::vector<Recording> recordings;
  for (int n = 0; n < count; ++n) {
    const std::vector<Word> words = RandomWords(random);
    Audio audio = Zeros(0.2);
    for (const Word word : words)
      audio = Joined({audio, Tone(kToneFrames[word] / 100, kHz[word], 5000)});
    const std::string path = folder.Path(std::to_string(n) + ".wav");
    WriteWav(path, Noisy(Joined({audio, Zeros(0.2)}), 100, n));
    recordings.push_back({std::to_string(n), "tones", path, OnePhoneWords().Spellings(words), ""});
  }
  return recordings;
}

}  // namespace meant::testing
