#include "meant/report/plain_report.h"

#include <fmt/core.h>
#include <nettle/base64.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "meant/base/faults.h"
#include "meant/base/text.h"
#include "meant/enrol/takes.h"
#include "meant/language/ipa.h"
#include "meant/language/written.h"
#include "meant/report/enrolment_summary.h"
#include "meant/report/html.h"
#include "meant/report/progress_section.h"
#include "meant/report/speech_habits.h"

namespace meant {
namespace {

using Chances = std::vector<SpeechHabit::Chance>;

constexpr const char* kPlainStyle = R"(
:root{color-scheme:light dark}
body{font-size:1.125rem;max-width:52rem}
h3{font-size:1.15rem;margin-top:1.8rem}
.aside{font-size:1rem}
.panels .panels{display:block}
summary{padding:.6rem 0;cursor:pointer}
audio{display:block;width:100%;max-width:24rem}
figcaption{font-size:1rem}
.take figcaption{font-weight:400}
@media screen and (prefers-color-scheme:dark){body{color:#edf0ef;background:#14191b}
  .note{background:#263c41;border-color:#8fd3de}.aside{color:#adb8bb}h2{border-color:#344044}
  tbody tr:nth-child(even){background:#1e2629}svg{fill:#edf0ef}.grid{stroke:#344044}
  .axis{stroke:#87969b}svg g[stroke]{stroke:#8fd3de}svg g[stroke] path{fill:#8fd3de}}
)";

/// "/k/ as in “key”". A phone of another set than English's has only its name.
std::string SoundInWords(const std::string& phone) {
  static const std::map<std::string, const char*> kKeyWords{
      {"AA", "father"}, {"AE", "cat"},  {"AH", "cup"},   {"AO", "saw"},    {"AW", "now"},
      {"AY", "my"},     {"B", "bee"},   {"CH", "chair"}, {"D", "day"},     {"DH", "this"},
      {"EH", "bed"},    {"ER", "bird"}, {"EY", "say"},   {"F", "fish"},    {"G", "go"},
      {"HH", "hat"},    {"IH", "sit"},  {"IY", "see"},   {"JH", "jam"},    {"K", "key"},
      {"L", "leg"},     {"M", "me"},    {"N", "no"},     {"NG", "sing"},   {"OW", "boat"},
      {"OY", "boy"},    {"P", "pen"},   {"R", "red"},    {"S", "sun"},     {"SH", "shoe"},
      {"T", "tea"},     {"TH", "thin"}, {"UH", "book"},  {"UW", "food"},   {"V", "van"},
      {"W", "wet"},     {"Y", "yes"},   {"Z", "zoo"},    {"ZH", "measure"}};
  const std::string name = ToUpper(phone.substr(0, phone.find_first_of("012")));
  const auto word = kKeyWords.find(name);
  return word == kKeyWords.end() ? '/' + phone + '/'
                                 : fmt::format("/{}/ as in “{}”", UsualIpa(name), word->second);
}

std::string HabitInWords(const SpeechHabit& habit, const PhoneSet& phones) {
  const auto sound = [&](Phone phone) { return SoundInWords(phones.Name(phone)); };
  const auto [intended, heard] = habit.habit.confusion;
  if (habit.after != kNoPhone) return "A short vowel is heard after " + sound(habit.after);
  if (intended == kNoPhone) return "An extra " + sound(heard) + " is heard";
  if (heard != kNoPhone) return sound(intended) + " is heard as " + sound(heard);
  return sound(intended) +
         (habit.is_final ? " is not heard at the end of a word" : " is often not heard");
}

double VotesIn(Span<const SpeechHabit::Chance> chances) {
  double votes = 0;
  for (const SpeechHabit::Chance& each : chances) votes += each.votes;
  return votes;
}

/// The earlier recordings against the later, divided between two batches as evenly as they can be.
std::string ChangeInWords(Chances chances) {
  constexpr int kLeast = 4;
  std::stable_sort(chances.begin(), chances.end(),
                   [](auto& a, auto& b) { return a.take->batch < b.take->batch; });
  const int all = Size(chances);
  int early = 0;
  for (int n = 1; n < all; ++n) {
    if (chances[n].take->batch != chances[n - 1].take->batch &&
        std::abs(2 * n - all) < std::abs(2 * early - all))
      early = n;
  }
  const int late = all - early;
  if (std::min(early, late) < kLeast) return "Later recordings will show whether that changes.";
  const double before = std::nearbyint(VotesIn({chances.data(), static_cast<std::size_t>(early)}));
  const double now = std::min<double>(std::nearbyint(VotesIn(chances)) - before, late);
  const double rate = (before + now) / all, rise = now / late - before / early;
  const bool is_clear = std::abs(rise) > 2 * std::sqrt(rate * (1 - rate) * all / (early * late));
  return fmt::format(
      "It {}: {:.0f} of {} times in your earlier recordings, and {:.0f} of {} in the later ones.",
      !is_clear  ? "has not clearly changed"
      : rise > 0 ? "has become more common"
                 : "has become less common",
      before, early, now, late);
}

/// Nothing if its audio is gone.
Html Player(const Take& take) {
  constexpr int kRate = 16000;
  std::string wav;
  FaultOf([&] { wav = FormatWav(Resample(TrimSilences(ReadAudioAgain(take)), kRate)); });
  if (wav.empty()) return {};
  std::string encoded(BASE64_ENCODE_RAW_LENGTH(wav.size()), '=');
  base64_encode_raw(encoded.data(), wav.size(), reinterpret_cast<const std::uint8_t*>(wav.data()));
  const std::string text = WrittenSentence(take.recording.words);
  return Tag("figure", "take",
             Tag("figcaption", "“" + text + "”") +
                 Element("audio", {{"controls", ""},
                                   {"preload", "metadata"},
                                   {"aria-label", text},
                                   {"src", "data:audio/wav;base64," + encoded}}));
}

Html HabitSection(const SpeechHabit& habit, const PhoneSet& phones) {
  constexpr int kWords = 4, kTakes = 2;
  constexpr float kLongestSeconds = 12;
  Chances clearest = habit.chances;
  std::stable_sort(clearest.begin(), clearest.end(), [](auto& a, auto& b) {
    return std::tie(a.votes, a.take->batch) > std::tie(b.votes, b.take->batch);
  });
  std::vector<std::string> words;
  std::set<const Take*> played;
  Html players;
  for (const auto& [take, word, votes] : clearest) {
    const std::string quoted = "“" + ToLower(word) + "”";
    if (votes == 0 || Size(words) == kWords || std::count(words.begin(), words.end(), quoted) > 0)
      continue;
    words.push_back(quoted);
    if (Size(played) < kTakes && take->seconds < kLongestSeconds && played.insert(take).second)
      players += Player(*take);
  }
  const std::string count = habit.habit.confusion.intended == kNoPhone && habit.after == kNoPhone
                                ? fmt::format("That happened {:.0f} times", habit.habit.count)
                                : fmt::format("That happened about {:.0f} of {:.0f} times",
                                              habit.habit.count, habit.habit.chances);
  return Tag("h3", HabitInWords(habit, phones)) +
         Tag("p", count + (words.empty() ? "" : ", in words such as " + Join(words, ", ")) + ". " +
                      ChangeInWords(habit.chances)) +
         players;
}

}  // namespace

std::string PlainReport(const Profile& profile) {
  Html habits;
  const std::vector<SpeechHabit> found = FindSpeechHabits(profile);
  for (const SpeechHabit& each : found) habits += HabitSection(each, profile.lexicon.phones());
  return Page(
      profile.speaker.empty() ? "Your speech" : profile.speaker + "’s speech",
      Tag("p", "note", AsSentence(Advice(profile))) + Tag("h2", "Progress") +
          ProgressSection(profile.history) + Tag("h2", "Your sounds") +
          Tag("p",
              found.empty()
                  ? "No sound of yours is heard as another often enough to tell of."
                  : "These are the sounds that a recogniser hears otherwise before it has learnt "
                    "your speech, the "
                    "steadiest first. meant learns to allow for them.") +
          habits +
          Tag("p", "aside",
              "This is what a computer heard in your recordings. It is no clinical assessment."),
      kPlainStyle);
}

}  // namespace meant
