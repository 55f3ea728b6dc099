// Laying out a keypad, typing on it and storing it.
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "meant/base/files.h"
#include "meant/base/random.h"
#include "meant/base/text.h"
#include "meant/companions/keypad/typist.h"
#include "meant/language/ngram_estimate.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant::testing {
namespace {

using ::testing::ElementsAre;

NgramModel WordsOf(const std::vector<std::string>& lines) {
  Sentences sentences;
  for (const std::string& line : lines) sentences.push_back(SplitWords(line));
  return KeypadWords(EstimateNgrams(sentences), {});
}

NgramModel SomeWords() {
  return WordsOf({"please open the window", "please close the door", "i want some water",
                  "thank you", "the cat is on the mat", "call my sister"});
}

/// Calls `visit` with every list of `length` numbers below `base`.
void ForEachList(int length, int base, const std::function<void(const std::vector<int>&)>& visit) {
  for (int number = 0; number < std::pow(base, length); ++number) {
    std::vector<int> list;
    for (int rest = number; Size(list) < length; rest /= base) list.push_back(rest % base);
    visit(list);
  }
}

TEST(KeypadWords, MixesTheSpeakersOwnSentencesInEvenly) {
  NgramModel general;
  general.vocabulary.insert(general.vocabulary.end(), {"tea", "Tea", "<unk>"});
  general.orders = {{{2, 3, 4}, {-std::log(0.5F), -std::log(0.3F), -std::log(0.2F)}, {0, 0, 0}}};
  const NgramModel mixed = KeypadWords(general, {{"ÄITI"}});
  ASSERT_THAT(mixed.vocabulary, ElementsAre("<s>", "</s>", "TEA", "ÄITI"));
  // The own unigrams are a half for the word and a half for the sentence's end.
  EXPECT_NEAR(std::exp(-mixed.orders[0].costs[2]), 0.8 / 2, 1e-5);
  EXPECT_NEAR(std::exp(-mixed.orders[0].costs[3]), 0.5 / 2, 1e-5);
  EXPECT_EQ(ToUtf8(KeysFor(mixed)), "ABCDEFGHIJKLMNOPQRSTUVWXYZÄ \b.,?'0123456789");
  EXPECT_EQ(ToUtf8(KeysFor(WordsOf({"да"}))), "АД \b.,?'0123456789");
  general.orders = {{{4}, {0}, {0}}};
  EXPECT_ERROR(KeypadWords(general, {}), "no word to type");
}

TEST(KeyStatistics, CountsASlipThatMakesALikelierWordAsAmbiguous) {
  const NgramModel words = WordsOf({"AT AT AT IT"});
  const std::u32string keys = KeysFor(words);
  const KeyStatistics statistics(keys, words);
  const int a = 0, i = 8, t = 19;
  EXPECT_EQ(statistics.ambiguities(a, i), 0);
  // Witten-Bell adds one to each count here: IT is 2 of 6 words of 3 keys.
  EXPECT_NEAR(statistics.ambiguities(i, a), 2.0 / 18, 1e-6);
  EXPECT_NEAR(statistics.frequencies[a] / statistics.frequencies[t], 4.0 / 6, 0.01);
}

RC_GTEST_PROP(OrderedLayout, NeedsNoMoreSoundsThanAnyCodeOfTwoOrMore, (unsigned seed)) {
  Random random(seed);
  const int n = 2 + random.Below(2);
  const int count = n * n + random.Below(5) - 1;
  std::vector<double> frequencies(count);
  for (double& frequency : frequencies) frequency = std::exp(random.Uniform(-5, 0));
  const Layout layout = OrderedLayout(n, std::u32string(U"ABCDEFGHIJKL", count), frequencies);

  // Kraft's inequality tells which lengths a code can have. Rarer keys never get shorter ones.
  std::vector<double> ranked = frequencies;
  std::sort(ranked.rbegin(), ranked.rend());
  const std::function<double(int, int, double)> least = [&](int key, int length, double room) {
    if (room < -1e-9 || length > 6) return HUGE_VAL;
    if (key == count) return 0.0;
    return std::min(ranked[key] * length + least(key + 1, length, room - std::pow(n, -length)),
                    least(key, length + 1, room));
  };
  RC_ASSERT(std::abs(SoundsPerKey(layout, frequencies) - least(0, 2, 1)) < 1e-9);
  RC_ASSERT(layout.Text(layout.Spell(ToUtf8(layout.keys))) == ToUtf8(layout.keys));
}

TEST(OrderedLayout, IsTheThesissRowsAndColumnsWhereTheKeysFit) {
  const Layout layout = OrderedLayout(3, U"ABCDEFG\b", std::vector<double>(8, 1));
  EXPECT_THAT(layout.Spell("afg"), ElementsAre(0, 0, 1, 2, 2, 0));
  // Delete, A, an empty cell, B, C, delete, and half a code.
  EXPECT_EQ(layout.Text({2, 1, 0, 0, 2, 2, 0, 1, 0, 2, 2, 1, 1}), "AB");
  EXPECT_ERROR(layout.Spell("a!"), "no key for \"!\"");
}

/// Six keys on two sounds, of which the first is often taken for the second.
struct SmallKeypad {
  SmallKeypad() : statistics(KeysFor(SomeWords()), SomeWords()), slips(2, 2) {
    statistics.frequencies = {0.3, 0.25, 0.15, 0.12, 0.1, 0.08};
    statistics.ambiguities = DoubleMatrix(6, 6);
    statistics.ambiguities(0, 1) = 0.05;
    statistics.ambiguities(3, 2) = 0.03;
    slips(0, 1) = 0.2;
    slips(1, 0) = 0.02;
  }

  /// Tries each slip in each code.
  double CostByTrial(const std::vector<Code>& codes) const {
    double cost = 0;
    for (int key = 0; key < 6; ++key) {
      for (int place = 0; place < Size(codes[key]); ++place) {
        Code slipped = codes[key];
        slipped[place] ^= 1;
        const int other =
            static_cast<int>(std::find(codes.begin(), codes.end(), slipped) - codes.begin());
        const double frequency = statistics.frequencies[key];
        const double harm = other == 6 ? 3 * frequency
                            : other == 5 || key == 5
                                ? 2 * frequency
                                : frequency + 10 * statistics.ambiguities(key, other);
        cost += slips(codes[key][place], slipped[place]) * harm;
      }
    }
    return cost;
  }

  KeyStatistics statistics;
  DoubleMatrix slips;
};

TEST(PlaceKeys, FindsTheBestOfAllLayoutsWithTheSameLengths) {
  const SmallKeypad small;
  const Layout ordered = OrderedLayout(2, U"ABCDE\b", small.statistics.frequencies);
  double least = HUGE_VAL;
  // Two keys have a cell each, and four share the other two cells.
  std::vector<Code> cells{{0, 0}, {0, 1}, {1, 0}, {1, 1}};
  do {
    std::vector<int> places{0, 1, 2, 3};
    do {
      Layout layout{2, ordered.keys, {cells[0], cells[1]}};
      for (const int place : places) {
        layout.codes.emplace_back(cells[2 + place / 2]).push_back(place % 2);
      }
      least = std::min(least, small.CostByTrial(layout.codes));
    } while (std::next_permutation(places.begin(), places.end()));
  } while (std::next_permutation(cells.begin(), cells.end()));

  const Layout placed = PlaceKeys(ordered, small.statistics, small.slips);
  EXPECT_NEAR(small.CostByTrial(placed.codes), least, 1e-12);
  EXPECT_LT(least, 0.8 * small.CostByTrial(ordered.codes));
  for (int key = 0; key < 6; ++key) EXPECT_EQ(placed.codes[key].size(), ordered.codes[key].size());
}

RC_GTEST_PROP(SoundBigram, FindsTheCheapestOfAllStrings, (unsigned seed)) {
  Random random(seed);
  SoundBigram bigram = SoundBigram::Even(3);
  for (float& cost : bigram.first_costs) cost = random.Uniform(0, 3);
  for (int i = 0; i < 9; ++i) bigram.costs.data()[i] = random.Uniform(0, 3);
  HeardSounds takes(1 + random.Below(5));
  for (auto& take : takes)
    take = {random.Uniform(0, 3), random.Uniform(0, 3), random.Uniform(0, 3)};
  const auto cost_of = [&](const std::vector<int>& sounds) {
    double cost = bigram.first_costs[sounds[0]];
    for (int t = 0; t < Size(takes); ++t) {
      cost += takes[t][sounds[t]] + (t > 0 ? bigram.costs(sounds[t - 1], sounds[t]) : 0);
    }
    return cost;
  };
  double least = HUGE_VAL;
  ForEachList(Size(takes), 3,
              [&](const auto& sounds) { least = std::min(least, cost_of(sounds)); });
  RC_ASSERT(cost_of(bigram.BestSounds(takes)) < least + 1e-5);
}

TEST(SoundBigram, HasTheCountsOfTheSpeltText) {
  const NgramModel words = WordsOf({"ABE BAD"});
  const std::u32string keys = KeysFor(words), text = U"ABE BAD ";
  KeyStatistics statistics(keys, words);
  const Layout layout = OrderedLayout(3, keys, statistics.frequencies);
  statistics.frequencies.assign(keys.size(), 0);
  statistics.pairs = DoubleMatrix(Size(keys), Size(keys));
  const auto key_at = [&](int i) { return static_cast<int>(keys.find(text[i % Size(text)])); };
  for (int i = 0; i < Size(text); ++i) {
    statistics.frequencies[key_at(i)] += 1.0 / Size(text);
    statistics.pairs(key_at(i), key_at(i + 1)) += 1.0 / Size(text);
  }
  const std::vector<int> sounds = layout.Spell(ToUtf8(text));
  DoubleMatrix counts(3, 3);
  for (int i = 0; i < Size(sounds); ++i) ++counts(sounds[i], sounds[(i + 1) % Size(sounds)]);
  const SoundBigram bigram = SoundBigram::OfTyping(layout, statistics);
  for (int before = 0; before < 3; ++before) {
    const double total = std::accumulate(counts.Row(before), counts.Row(before) + 3, 0.0);
    for (int after = 0; after < 3; ++after) {
      EXPECT_NEAR(std::exp(-bigram.costs(before, after)), counts(before, after) / total, 0.002);
    }
  }
}

std::string StoredPath(const std::string& name) {
  return SourcePath("tests/companions/keypad/stored/" + name);
}

/// The stored keypad's classifier hears three sounds. Here, each is always heard as the next.
Keypad RotatedKeypad() {
  Keypad keypad = LoadStored<Keypad>(StoredPath("version-1.keypad"));
  keypad.counts = ConfusionCounts(keypad.counts.phones);
  for (int i = 0; i < 3; ++i) {
    keypad.counts.pairs(kFirstSpeechPhone + i, kFirstSpeechPhone + (i + 1) % 3) = 15;
  }
  keypad.acoustic_scale = 1;
  keypad.words = SomeWords();
  const std::u32string keys = KeysFor(keypad.words);
  keypad.layout = OrderedLayout(3, keys, KeyStatistics(keys, keypad.words).frequencies);
  return keypad;
}

HeardSounds HeardAs(const std::vector<int>& sounds) {
  HeardSounds heard(sounds.size(), {10, 10, 10});
  for (int i = 0; i < Size(sounds); ++i) heard[i][(sounds[i] + 1) % 3] = 0;
  return heard;
}

TEST(Typist, TypesWhatWasSpeltWithEveryMethod) {
  const Keypad keypad = RotatedKeypad();
  for (const auto method : {TypingMethod::kPlain, TypingMethod::kBigram, TypingMethod::kWords}) {
    const Typist typist(keypad, method);
    const auto typed = [&](const std::string& text) {
      return typist.Text(HeardAs(keypad.layout.Spell(text)));
    };
    EXPECT_EQ(typed("please open the door"), "PLEASE OPEN THE DOOR");
    EXPECT_EQ(typed("call Priya at 10, please. "), "CALL PRIYA AT 10, PLEASE.");
    EXPECT_EQ(typed("\bthe dox\bor is my ca\b\b\b\b\bopen"), "THE DOOR IS OPEN");
    EXPECT_EQ(typed(""), "");
  }
}

TEST(Typist, MendsAWrongALostOrAStraySoundByTheWords) {
  const Keypad keypad = RotatedKeypad();
  const Typist plain(keypad, TypingMethod::kPlain), words(keypad, TypingMethod::kWords);
  const std::string text = "PLEASE OPEN THE WINDOW";
  const std::vector<int> sounds = keypad.layout.Spell(text);
  for (int place = 0; place + 1 < Size(sounds); place += 3) {
    std::vector<int> wrong = sounds, lost = sounds, stray = sounds;
    wrong[place] = (wrong[place] + 1) % 3;
    lost.erase(lost.begin() + place);
    stray.insert(stray.begin() + place, place % 2);
    for (const std::vector<int>& slipped : {wrong, lost, stray}) {
      EXPECT_NE(plain.Text(HeardAs(slipped)), text) << place;
      EXPECT_EQ(words.Text(HeardAs(slipped)), text) << place;
    }
  }
}

TEST(Keypad, OpensTheStoredFilesAndWritesThemAgain) {
  const Keypad keypad = LoadStored<Keypad>(StoredPath("version-1.keypad"));
  EXPECT_THAT(keypad.Names(), ElementsAre("OO", "AH", "EE"));
  EXPECT_EQ(keypad.counts.RowTotal(kFirstSpeechPhone), 10);
  EXPECT_THAT(keypad.words.vocabulary, ElementsAre("<s>", "</s>", "NO", "THANK", "YES", "YOU"));
  EXPECT_EQ(Keypad::FromBytes(keypad.Bytes(), "copy").Bytes(), keypad.Bytes());
  EXPECT_THAT(LoadStored<SoundClassifier>(StoredPath("version-1.sounds")).sounds,
              ElementsAre("OO", "AH", "EE"));
  EXPECT_ERROR(LoadStored<Keypad>(StoredPath("version-1.sounds")), "sound classifier");
}

TEST(Keypad, RefusesPartsThatDoNotFitTogether) {
  const std::vector<std::function<void(Keypad&)>> faults{
      [](Keypad& k) { k.mean.pop_back(); },
      [](Keypad& k) { k.acoustic_scale = HUGE_VALF; },
      [](Keypad& k) { k.chosen.back() = 99; },
      [](Keypad& k) { k.chosen[1] = k.chosen[0]; },
      [](Keypad& k) { k.layout.num_sounds = 1 << 20; },
      [](Keypad& k) { k.layout.codes[0] = k.layout.codes[1]; },
      [](Keypad& k) { k.layout.codes[0][0] = 3; },
      [](Keypad& k) { k.layout.codes[0].resize(1000); },
      [](Keypad& k) { k.layout.keys[k.layout.keys.find(kSpaceKey)] = U'#'; },
      [](Keypad& k) { k.words.orders.clear(); },
      [](Keypad& k) { k.classifier.sounds[0] = "M"; },
      [](Keypad& k) { k.classifier.transitions.pop_back(); },
      [](Keypad& k) { k.classifier.transitions[0][0][2] = 0; },
      [](Keypad& k) {
        k.classifier.front_end.mfcc = Mfcc({{}, 23, 12});
      }};
  for (const auto& fault : faults) {
    Keypad keypad = LoadStored<Keypad>(StoredPath("version-1.keypad"));
    fault(keypad);
    EXPECT_ERROR(Keypad::FromBytes(keypad.Bytes(), "k"), "damaged");
  }
}

}  // namespace
}  // namespace meant::testing
