#include "meant/language/prompts.h"

#include <set>

#include "meant/base/span.h"

namespace meant {
namespace {

/// How much each sound is still worth. A phone is numbered as itself, and pairs follow.
class Coverage {
 public:
  explicit Coverage(const Lexicon& lexicon)
      : lexicon_(lexicon), num_phones_(lexicon.phones().size()), worth_(num_phones_, 1) {
    constexpr double kPairWorth = 0.03;
    worth_.resize(static_cast<std::size_t>(num_phones_) * (num_phones_ + 1), kPairWorth);
  }

  /// Word edges count as neighbours, since habits differ there.
  std::vector<int> Sounds(const std::vector<Word>& sentence) const {
    std::vector<int> sounds;
    for (const Word word : sentence) {
      Phone before = kNoPhone;
      for (const Phone phone : lexicon_.Pronunciations(word)[0].phones) {
        if (phone != kSilence) sounds.insert(sounds.end(), {phone, Pair(before, phone)});
        before = phone;
      }
      sounds.push_back(Pair(before, kNoPhone));
    }
    return sounds;
  }

  double Add(const std::vector<int>& sounds) {
    double gain = 0;
    for (const int sound : sounds) gain += worth_[sound] /= 2;
    return gain;
  }

  double Gain(const std::vector<int>& sounds) {
    const double gain = Add(sounds);
    for (const int sound : sounds) worth_[sound] *= 2;
    return gain;
  }

  int Covered(const std::set<Phone>& phones) const {
    int covered = 0;
    for (const Phone phone : phones) covered += worth_[phone] < 1 ? 1 : 0;
    return covered;
  }

 private:
  int Pair(Phone first, Phone second) const { return (first + 1) * num_phones_ + second; }

  const Lexicon& lexicon_;
  int num_phones_;
  std::vector<double> worth_;
};

}  // namespace

PromptChoice ChoosePrompts(const std::vector<std::vector<Word>>& phrases,
                           const std::vector<std::vector<Word>>& recorded, const Lexicon& lexicon,
                           int count) {
  Coverage coverage(lexicon);
  for (const std::vector<Word>& sentence : recorded) coverage.Add(coverage.Sounds(sentence));
  std::set<std::vector<Word>> seen(recorded.begin(), recorded.end());
  std::set<Phone> phones;
  std::vector<std::vector<int>> candidates;
  for (const std::vector<Word>& phrase : phrases) {
    std::vector<int>& sounds = candidates.emplace_back(coverage.Sounds(phrase));
    for (const int sound : sounds) {
      if (sound < lexicon.phones().size()) phones.insert(sound);
    }
    if (!seen.insert(phrase).second) sounds.clear();
  }

  PromptChoice choice{{}, Size(phones), coverage.Covered(phones), 0};
  while (Size(choice.chosen) < count) {
    int best = -1;
    double best_value = 0;
    for (int i = 0; i < Size(candidates); ++i) {
      // Starting a recording is an effort too, about that of a few words.
      constexpr int kSoundsPerRecording = 40;
      const double value =
          coverage.Gain(candidates[i]) / (Size(candidates[i]) + kSoundsPerRecording);
      if (value <= best_value) continue;
      best = i;
      best_value = value;
    }
    if (best < 0) break;
    coverage.Add(candidates[best]);
    candidates[best].clear();
    choice.chosen.push_back(best);
  }
  choice.covered_after = coverage.Covered(phones);
  return choice;
}

}  // namespace meant
