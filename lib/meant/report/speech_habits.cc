#include "meant/report/speech_habits.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "meant/base/parallel.h"
#include "meant/confusion/edit/likeness.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

/// A phone of a transcript, and what each recogniser heard for it and just after it.
struct Token {
  const Take* take;
  std::string word;
  Phone intended;
  bool is_final;
  std::map<int, Phone> heard{};
  std::map<int, Phone> added{};
};

/// It pairs phones that are made alike, and would rather drop a vowel than turn it into a
/// consonant.
PhoneAligner AlignerOf(const ConfusionPhones& phones) {
  const Likeness likeness(phones);
  DoubleMatrix similarity = phones.ZeroMatrix();
  for (Phone a = kFirstSpeechPhone; a < similarity.rows(); ++a) {
    for (Phone b = kFirstSpeechPhone; b < similarity.cols(); ++b) {
      similarity(a, b) = a == b ? 1
                         : likeness.Intended(a).is_vowel() != likeness.Heard(b).is_vowel()
                             ? -0.2
                             : 0.3 / std::max(likeness.Distance(a, b), 1.0);
    }
  }
  return PhoneAligner::BySimilarity(phones, similarity);
}

/// Each word in the pronunciation that is nearest to what the first recogniser heard.
std::vector<Token> TokensOf(const Take& take, const std::vector<Phone>& heard,
                            const Lexicon& lexicon) {
  // Each choice costs an alignment of the whole take.
  constexpr int kMostWordsToChoose = 50;
  const Sentence words = CleanWords(take.recording.words, lexicon);
  std::vector<std::vector<Pronunciation>> ways;
  for (const std::string& word : words) {
    if (ways.emplace_back(WaysToSay(word, lexicon)).empty()) return {};
  }
  const auto errors = [&] {
    std::vector<Phone> all;
    for (const auto& each : ways)
      all.insert(all.end(), each[0].phones.begin(), each[0].phones.end());
    return CountErrors(all, heard).errors();
  };
  std::vector<Token> tokens;
  for (int n = 0; n < Size(words); ++n) {
    for (int other = 1; other < Size(ways[n]) && Size(words) <= kMostWordsToChoose; ++other) {
      const int before = errors();
      std::swap(ways[n][0], ways[n][other]);
      if (errors() >= before) std::swap(ways[n][0], ways[n][other]);
    }
    for (const Phone& phone : ways[n][0].phones) {
      if (phone >= kFirstSpeechPhone)
        tokens.push_back({&take, words[n], phone, &phone == &ways[n][0].phones.back()});
    }
  }
  return tokens;
}

/// `hearings` has the HMMs' first. Any may be empty.
std::vector<Token> HeardTokens(const Take& take, const std::vector<std::vector<Phone>>& hearings,
                               const Lexicon& lexicon, const PhoneAligner& aligner) {
  const auto first =
      std::find_if(hearings.begin(), hearings.end(), [](auto& each) { return !each.empty(); });
  if (first == hearings.end()) return {};
  std::vector<Token> tokens = TokensOf(take, *first, lexicon);
  const std::vector<Phone> intended =
      MapEach(tokens, [](const Token& each) { return each.intended; });
  for (int listener = 0; listener < Size(hearings); ++listener) {
    // One that gave up half way would seem to have heard the rest dropped.
    if (3 * Size(hearings[listener]) < 2 * Size(intended)) continue;
    int next = 0;
    for (const Confusion& column : aligner.Align({intended, hearings[listener]})) {
      if (column.intended != kNoPhone) {
        tokens[next++].heard[listener] = column.heard;
      } else if (next > 0) {
        tokens[next - 1].added.emplace(listener, column.heard);
      }
    }
  }
  return tokens;
}

enum class Support {
  kNone,
  /// Typical speech has such counts now and then, so they tell only of a speaker with other habits.
  kWeak,
  kStrong
};

/// The evidence for one habit, among the tokens of its phone.
class Tally {
 public:
  /// `shows` says whether one recogniser heard the habit in a token.
  template <typename Shows>
  Tally(SpeechHabit habit, const std::vector<const Token*>& tokens, const Shows& shows)
      : found(std::move(habit)) {
    for (const Token* token : tokens) {
      if (token->heard.empty() || (found.is_final && !token->is_final)) continue;
      double votes = 0;
      for (const auto& [listener, heard] : token->heard) {
        Count& count = by_listener_[listener];
        if (!shows(*token, listener)) continue;
        ++count.times;
        count.seconded += IsOddToAnother(*token, listener) ? 1 : 0;
        votes += 1.0 / Size(token->heard);
      }
      if (votes > 0) words_.insert(token->word);
      found.chances.push_back({token->take, token->word, votes});
      found.habit.count += votes;
      ++found.habit.chances;
    }
    // How far the count stands above what slips would give, in standard deviations.
    constexpr double kSlips = 0.06;
    found.habit.evidence = (found.habit.count - kSlips * found.habit.chances) /
                           std::sqrt(kSlips * found.habit.chances + 0.25);
  }

  Support support() const {
    // Recognisers miss about half of a habit, since they know what the word should be.
    constexpr double kLeastEvidence = 2.5, kLeastRate = 0.15, kLeastEvidenceAlone = 3.5,
                     kLeastRateAlone = 0.3;
    constexpr int kLeastTimes = 3, kManyInOneWord = 10;
    const Habit& habit = found.habit;
    std::vector<Count> counts = MapEach(by_listener_, [](auto& each) { return each.second; });
    std::stable_sort(counts.begin(), counts.end(),
                     [](auto& a, auto& b) { return a.times > b.times; });
    if (counts.empty() || counts[0].times < kLeastTimes ||
        (words_.size() < 2 && habit.count < kManyInOneWord))
      return Support::kNone;
    const bool is_often = counts[0].times >= kLeastRateAlone * habit.chances;
    if (counts.size() == 1)
      return is_often && habit.evidence >= kLeastEvidenceAlone ? Support::kStrong : Support::kNone;
    const bool stands_out =
        habit.evidence >= kLeastEvidence && habit.count >= kLeastRate * habit.chances;
    if (stands_out && counts[1].times >= kLeastTimes && 5 * counts[1].times >= 2 * counts[0].times)
      return Support::kStrong;
    return (stands_out && 4 * counts[1].times >= counts[0].times) ||
                   (is_often && 2 * counts[0].seconded >= counts[0].times)
               ? Support::kWeak
               : Support::kNone;
  }

  SpeechHabit found;

 private:
  struct Count {
    int times = 0;
    /// Of those, where another recogniser heard something amiss too.
    int seconded = 0;
  };

  bool IsOddToAnother(const Token& token, int listener) const {
    return !Every(token.heard, [&](const auto& other) {
      return other.first == listener ||
             (found.after != kNoPhone ? token.added.count(other.first) == 0
                                      : other.second == token.intended);
    });
  }

  std::map<int, Count> by_listener_;
  std::set<std::string> words_;
};

/// What may become of one intended phone. Only its commonest fate can do with weak support.
void AddTallies(const std::vector<const Token*>& tokens, const Likeness& phones,
                std::vector<Tally>& tallies) {
  const Phone phone = tokens[0]->intended;
  const auto is_vowel = [&](Phone each) { return phones.Intended(each).is_vowel(); };
  std::set<Phone> others;
  std::vector<int> added_vowels(phones.num_intended());
  for (const Token* token : tokens) {
    for (const auto& [listener, heard] : token->heard) others.insert(heard);
    for (const auto& [listener, added] : token->added)
      added_vowels[added] += is_vowel(added) ? 1 : 0;
  }
  others.erase(phone);
  std::vector<Tally> fates;
  for (const Phone other : others) {
    const auto shows = [&](const Token& token, int listener) {
      return token.heard.at(listener) == other;
    };
    SpeechHabit habit{{{phone, other}, 0, 0, 0}};
    Tally tally(habit, tokens, shows);
    if (other == kNoPhone) {
      habit.is_final = true;
      if (Tally at_end(habit, tokens, shows);
          at_end.found.habit.evidence > tally.found.habit.evidence)
        tally = std::move(at_end);
    }
    if (tally.support() != Support::kNone) fates.push_back(std::move(tally));
  }
  const int commonest =
      ArgMax(MapEach(fates, [](const Tally& each) { return each.found.habit.count; }));
  for (int n = 0; n < Size(fates); ++n) {
    if (n == commonest || fates[n].support() == Support::kStrong) tallies.push_back(fates[n]);
  }
  // A short vowel that is added is heard as any of several.
  const Phone vowel = ArgMax(added_vowels);
  if (is_vowel(phone) || added_vowels[vowel] == 0) return;
  tallies.emplace_back(SpeechHabit{{{kNoPhone, vowel}, 0, 0, 0}, phone}, tokens,
                       [&](const Token& token, int listener) {
                         return token.added.count(listener) > 0 &&
                                is_vowel(token.added.at(listener));
                       });
}

}  // namespace

std::vector<SpeechHabit> FindSpeechHabits(const Profile& profile) {
  const PhoneSet& phones = profile.lexicon.phones();
  const PhoneAligner aligner = AlignerOf(ConfusionPhones(phones));
  const std::vector<const Take*> takes = profile.LearntTakes();
  const auto by_take = ParallelMap(Size(takes), [&](int n) {
    std::vector<std::vector<Phone>> hearings{
        profile.hmms ? profile.hmms->takes[takes[n] - profile.takes.data()].heard
                     : std::vector<Phone>()};
    hearings.insert(hearings.end(), takes[n]->heard.begin(), takes[n]->heard.end());
    return HeardTokens(*takes[n], hearings, profile.lexicon, aligner);
  });
  std::map<Phone, std::vector<const Token*>> by_phone;
  for (const std::vector<Token>& tokens : by_take) {
    for (const Token& token : tokens) by_phone[token.intended].push_back(&token);
  }
  if (by_phone.empty()) {
    constexpr int kMost = 10;
    return MapEach(FindHabits(profile.habits, profile.typical_confusions(), kMost),
                   [](const Habit& each) { return SpeechHabit{each}; });
  }
  std::vector<Tally> tallies;
  const Likeness likeness((ConfusionPhones(phones)));
  for (const auto& [phone, tokens] : by_phone) AddTallies(tokens, likeness, tallies);
  const bool is_atypical = std::count_if(tallies.begin(), tallies.end(), [](auto& each) {
                             return each.support() == Support::kStrong;
                           }) > 1;
  std::vector<SpeechHabit> habits;
  for (Tally& each : tallies) {
    if (each.support() >= (is_atypical ? Support::kWeak : Support::kStrong))
      habits.push_back(std::move(each.found));
  }
  std::stable_sort(habits.begin(), habits.end(),
                   [](auto& a, auto& b) { return a.habit.evidence > b.habit.evidence; });
  return habits;
}

std::string Describe(const SpeechHabit& habit, const PhoneSet& phones) {
  std::string text = Describe(habit.habit, ConfusionPhones(phones));
  return text.insert(text.rfind(" ("), habit.is_final ? " at the end of a word"
                                       : habit.after != kNoPhone
                                           ? " after " + phones.Name(habit.after)
                                           : "");
}

}  // namespace meant
