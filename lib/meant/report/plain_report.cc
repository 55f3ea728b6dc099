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
std::string SoundInWords(const std::string& phone, const Locale& locale) {
  static const std::map<std::string, const char*> kKeyWords{
      {"AA", "father"}, {"AE", "cat"},  {"AH", "cup"},   {"AO", "saw"},    {"AW", "now"},
      {"AY", "my"},     {"B", "bee"},   {"CH", "chair"}, {"D", "day"},     {"DH", "this"},
      {"EH", "bed"},    {"ER", "bird"}, {"EY", "say"},   {"F", "fish"},    {"G", "go"},
      {"HH", "hat"},    {"IH", "sit"},  {"IY", "see"},   {"JH", "jam"},    {"K", "key"},
      {"L", "leg"},     {"M", "me"},    {"N", "no"},     {"NG", "sing"},   {"OW", "boat"},
      {"OY", "boy"},    {"P", "pen"},   {"R", "red"},    {"S", "sun"},     {"SH", "shoe"},
      {"T", "tea"},     {"TH", "thin"}, {"UH", "book"},  {"UW", "food"},   {"V", "van"},
      {"W", "wet"},     {"Y", "yes"},   {"Z", "zoo"},    {"ZH", "measure"}};
  if (!locale.is_english()) return '/' + phone + '/';
  const std::string name = ToUpper(phone.substr(0, phone.find_first_of("012")));
  const auto word = kKeyWords.find(name);
  return word == kKeyWords.end() ? '/' + phone + '/'
                                 : fmt::format("/{}/ as in “{}”", UsualIpa(name), word->second);
}

std::string HabitInWords(const SpeechHabit& habit, const Lexicon& lexicon, const Catalogue& t) {
  const auto sound = [&](Phone phone) {
    return SoundInWords(lexicon.phones().Name(phone), lexicon.locale());
  };
  const auto [intended, heard] = habit.habit.confusion;
  if (habit.after != kNoPhone)
    return t("A short vowel is heard after {sound}", {{"sound", sound(habit.after)}});
  if (intended == kNoPhone) return t("An extra {sound} is heard", {{"sound", sound(heard)}});
  const Catalogue::Values values{{"sound", sound(intended)}, {"other", sound(heard)}};
  return heard != kNoPhone ? t("{sound} is heard as {other}", values)
         : habit.is_final  ? t("{sound} is not heard at the end of a word", values)
                           : t("{sound} is often not heard", values);
}

/// Text that runs from right to left is isolated, so that it does not turn its neighbours round.
std::string InQuotes(const std::string& text, const Locale& locale) {
  return "“" + (locale.is_right_to_left() ? ToUtf8(U"\x2067") + text + ToUtf8(U"\x2069") : text) +
         "”";
}

std::string Whole(double number) { return fmt::format("{:.0f}", number); }

double VotesIn(Span<const SpeechHabit::Chance> chances) {
  double votes = 0;
  for (const SpeechHabit::Chance& each : chances) votes += each.votes;
  return votes;
}

/// The earlier recordings against the later, divided between two batches as evenly as they can be.
std::string ChangeInWords(Chances chances, const Catalogue& t) {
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
  if (std::min(early, late) < kLeast) return t("Later recordings will show whether that changes.");
  const double before = std::nearbyint(VotesIn({chances.data(), static_cast<std::size_t>(early)}));
  const double now = std::min<double>(std::nearbyint(VotesIn(chances)) - before, late);
  const double rate = (before + now) / all, rise = now / late - before / early;
  const bool is_clear = std::abs(rise) > 2 * std::sqrt(rate * (1 - rate) * all / (early * late));
  return (!is_clear  ? t("It has not clearly changed")
          : rise > 0 ? t("It has become more common")
                     : t("It has become less common")) +
         ": " +
         t("{before} of {early} times in your earlier recordings, and {now} of {late} in the later "
           "ones.",
           {{"before", Whole(before)},
            {"early", Whole(early)},
            {"now", Whole(now)},
            {"late", Whole(late)}});
}

/// Nothing if its audio is gone.
Html Player(const Take& take, const Locale& locale) {
  constexpr int kRate = 16000;
  std::string wav;
  FaultOf([&] { wav = FormatWav(Resample(TrimSilences(ReadAudioAgain(take)), kRate)); });
  if (wav.empty()) return {};
  std::string encoded(BASE64_ENCODE_RAW_LENGTH(wav.size()), '=');
  base64_encode_raw(encoded.data(), wav.size(), reinterpret_cast<const std::uint8_t*>(wav.data()));
  const std::string text = WrittenSentence(take.recording.words, locale);
  return Tag("figure", "take",
             Tag("figcaption", InQuotes(text, locale)) +
                 Element("audio", {{"controls", ""},
                                   {"preload", "metadata"},
                                   {"aria-label", text},
                                   {"src", "data:audio/wav;base64," + encoded}}));
}

Html HabitSection(const SpeechHabit& habit, const Lexicon& lexicon, const Catalogue& t) {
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
    const std::string quoted = InQuotes(lexicon.locale().Lower(word), lexicon.locale());
    if (votes == 0 || Size(words) == kWords || std::count(words.begin(), words.end(), quoted) > 0)
      continue;
    words.push_back(quoted);
    if (Size(played) < kTakes && take->seconds < kLongestSeconds && played.insert(take).second)
      players += Player(*take, lexicon.locale());
  }
  const Catalogue::Values values{{"count", Whole(habit.habit.count)},
                                 {"chances", Whole(habit.habit.chances)},
                                 {"words", Join(words, ", ")}};
  const std::string count = habit.habit.confusion.intended == kNoPhone && habit.after == kNoPhone
                                ? t("That happened {count} times", values)
                                : t("That happened about {count} of {chances} times", values);
  return Tag("h3", HabitInWords(habit, lexicon, t)) +
         Tag("p", count + (words.empty() ? "" : ", " + t("in words such as {words}", values)) +
                      ". " + ChangeInWords(habit.chances, t)) +
         players;
}

}  // namespace

std::string PlainReport(const Profile& profile) {
  const Catalogue t(profile.locale());
  Html habits;
  const std::vector<SpeechHabit> found = FindSpeechHabits(profile);
  for (const SpeechHabit& each : found) habits += HabitSection(each, profile.lexicon, t);
  return Page(
      profile.speaker.empty() ? t("Your speech")
                              : t("{name}’s speech", {{"name", profile.speaker}}),
      Tag("p", "note", AsSentence(Advice(profile, t))) + Tag("h2", t("Progress")) +
          ProgressSection(profile.history, t) + Tag("h2", t("Your sounds")) +
          Tag("p",
              found.empty()
                  ? t("No sound of yours is heard as another often enough to tell of.")
                  : t("These are the sounds that a recogniser hears otherwise before it has learnt "
                      "your speech, the steadiest first. meant learns to allow for them.")) +
          habits +
          Tag("p", "aside",
              t("This is what a computer heard in your recordings. It is no clinical assessment.")),
      kPlainStyle, t.language());
}

}  // namespace meant
