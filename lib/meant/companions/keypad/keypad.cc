#include "meant/companions/keypad/keypad.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "meant/base/archive.h"

namespace meant {
namespace {

constexpr const char* kKind = "keypad";

void CheckAgreement(const Keypad& keypad, const BinaryReader& in) {
  const auto is_finite = [](float value) { return std::isfinite(value); };
  in.Require(Size(keypad.mean) == keypad.classifier.front_end.num_cepstra() &&
                 Every(keypad.mean, is_finite) && keypad.acoustic_scale > 0 &&
                 is_finite(keypad.acoustic_scale),
             "the speaker's mean or scale is impossible");
  const ConfusionPhones& phones = keypad.counts.phones;
  in.Require(phones.heard == PhoneSet(keypad.classifier.sounds) &&
                 phones.intended.size() <= kFirstSpeechPhone + kMostSounds,
             "its confusions do not fit its classifier");
  const std::vector<Phone>& chosen = keypad.chosen;
  in.Require(Size(chosen) == keypad.layout.num_sounds && chosen.front() >= kFirstSpeechPhone &&
                 chosen.back() < phones.intended.size() &&
                 std::is_sorted(chosen.begin(), chosen.end(), std::less_equal<>()),
             "its sounds do not fit its layout");
  in.Require(keypad.words.orders.size() == 2 && keypad.layout.keys == KeysFor(keypad.words),
             "its keys do not fit its words");
}

}  // namespace

std::vector<std::string> Keypad::Names(const std::vector<int>& sounds) const {
  return MapEach(sounds, [&](int sound) { return counts.phones.intended.Name(chosen[sound]); });
}

std::vector<std::string> Keypad::Names() const {
  return MapEach(chosen, [&](Phone sound) { return counts.phones.intended.Name(sound); });
}

ConfusionModel Keypad::Confusions() const {
  // Base smoothing would favour the heard sound of the same name, which here means nothing.
  constexpr double kUnseenTakes = 0.5;
  constexpr double kGapRate = 0.002;
  const ConfusionPhones phones(PhoneSet(Names()), counts.phones.heard);
  const int num_heard = phones.heard.size() - kFirstSpeechPhone;
  DoubleMatrix matrix = phones.ZeroMatrix();
  matrix(kSilence, kSilence) = 1;
  matrix(kNoPhone, kNoPhone) = 1 - kGapRate;
  for (Phone heard = kFirstSpeechPhone; heard < matrix.cols(); ++heard) {
    matrix(kNoPhone, heard) = kGapRate / num_heard;
    for (int i = 0; i < Size(chosen); ++i) {
      matrix(kFirstSpeechPhone + i, kNoPhone) = kGapRate;
      matrix(kFirstSpeechPhone + i, heard) =
          (1 - kGapRate) * (counts.pairs(chosen[i], heard) + kUnseenTakes / num_heard) /
          (counts.RowTotal(chosen[i]) + kUnseenTakes);
    }
  }
  return {phones, matrix, {}};
}

std::string Keypad::Bytes() const {
  ArchiveWriter archive(kKind, kFormatVersion);
  archive.Section("classifier").String(classifier.Bytes());
  BinaryWriter& speaker = archive.Section("speaker");
  speaker.Array(mean);
  counts.Write(speaker);
  speaker.Float(acoustic_scale);
  speaker.Array(chosen);
  layout.Write(archive.Section("layout"));
  words.Write(archive.Section("words"));
  return archive.Bytes();
}

Keypad Keypad::FromBytes(std::string_view bytes, const std::string& file) {
  const ArchiveReader archive(bytes, file, kKind, kFormatVersion);
  BinaryReader speaker = archive.Section("speaker"), keys = archive.Section("layout"),
               language = archive.Section("words");
  Keypad keypad{SoundClassifier::FromBytes(archive.Section("classifier").String(), file),
                speaker.Array<float>(),
                ConfusionCounts::Read(speaker),
                speaker.Float(),
                speaker.Array<Phone>(),
                Layout::Read(keys),
                NgramModel::Read(language)};
  CheckAgreement(keypad, speaker);
  return keypad;
}

std::vector<float> IntendedCosts(const ConfusionModel& confusions, const std::vector<float>& costs,
                                 float acoustic_scale) {
  std::vector<float> intended(confusions.matrix.rows() - kFirstSpeechPhone, HUGE_VALF);
  for (int sound = 0; sound < Size(intended); ++sound) {
    const double* row = confusions.matrix.Row(kFirstSpeechPhone + sound) + kFirstSpeechPhone;
    for (int heard = 0; heard < Size(costs); ++heard) {
      const auto cost = static_cast<float>(acoustic_scale * costs[heard] - std::log(row[heard]));
      intended[sound] = std::min(intended[sound], cost);
    }
  }
  return intended;
}

}  // namespace meant
