// All that is in one person's home, their choices and phrases, and its export.
#include "dictionary.h"
#include "export.h"
#include "meant/audio/speak.h"
#include "meant/base/faults.h"
#include "meant/base/process.h"
#include "meant/base/text.h"
#include "page/page.h"

namespace meant::serve {
namespace {

Json TakesAsJson(const std::vector<StoredTake>& takes, const ProfileKeeper::Standing& standing) {
  return MapEach(takes, [&](const StoredTake& take) {
    return Json{{"id", take.id},
                {"text", take.text},
                {"isFixed", take.is_fixed},
                {"wasTrainedOn", standing.trained_on.count(take.id) > 0}};
  });
}

/// Keeps what is said of a file that has no name worth showing.
struct NotesOnLines final : Reporter {
  void Note(const std::string& message) override {
    std::string rest = message.substr(std::min(message.find(':') + 1, message.size()));
    notes.push_back(StartsWith(rest, " ") ? rest.substr(1) : "line " + rest);
  }

  std::vector<std::string> notes;
};

HttpReply Overview(Person& person, const HttpRequest& /*request*/) {
  const Choices choices = person.home.ReadChoices();
  const Locale locale = person.recognition.locale();
  const std::string phrases = Join(person.home.Phrases(), "\n"),
                    profile = person.home.ProfileInUse();
  const bool needs_download = person.recognition.NeedsDownload();
  std::string fault, profile_fault;
  try {
    person.recognition.RequireReady();
  } catch (const Refusal& refusal) {
    if (!needs_download) fault = refusal.what();
    if (!profile.empty()) profile_fault = FaultOf([&] { Profile::Load(profile); });
  }
  const ProfileKeeper::Standing standing = person.keeper.standing();
  const auto name = [](const std::filesystem::path& file) { return file.filename().string(); };
  return JsonReply(
      {{"takes", TakesAsJson(person.home.Takes(), standing)},
       {"deleted", TakesAsJson(person.home.takes().List(TakeStore::Place::kBin), standing)},
       {"untyped", TakesAsJson(person.home.takes().Untyped(), standing)},
       {"skipped", choices.skipped_prompts},
       {"phrases", phrases},
       {"keepsSentences", choices.keeps_sentences ? Json(*choices.keeps_sentences) : Json()},
       {"learnsWhenIdle", choices.learns_when_idle},
       {"saysPrompts", choices.says_prompts},
       {"voice", choices.voice},
       {"voiceRate", choices.voice_rate},
       {"serverVoices", locale.is_english() ? EnglishVoices() : std::vector<std::string>{"espeak"}},
       {"saysSureSentences", choices.says_sure_sentences},
       {"waitsForStop", choices.waits_for_stop},
       {"takesAnyVoice", choices.takes_any_voice},
       {"knowsVoice", standing.knows_voice},
       {"hasProfile", standing.is_trained},
       {"hasReport", !profile.empty() && profile_fault.empty()},
       {"earlierProfiles", MapEach(person.home.EarlierProfiles(), name)},
       {"mustStartAfresh", standing.must_start_afresh},
       {"hasGivenProfile", !person.home.given_profile().empty()},
       {"hasNewTakes", person.home.HasNewTakes()},
       {"needsDownload", needs_download},
       {"offersStronger", !needs_download && !person.recognition.stronger().empty()},
       {"secondsToLearn",
        person.learner.SecondsToLearn(person.recognition.pretrained(), standing).value_or(0)},
       {"fault", fault},
       {"profileFault", profile_fault},
       {"damagedFiles", MapEach(person.home.DamagedFiles(), name)},
       {"folder", person.home.folder()}});
}

HttpReply SetConsent(Person& person, const HttpRequest& request) {
  const bool agrees = FormOf(request).Required("agrees") == "true";
  person.home.ChangeChoices([&](Choices& choices) { choices.keeps_sentences = agrees; });
  if (!agrees) ForgetUnlistedUses(person.home);
  return Done();
}

HttpReply Choose(Person& person, const HttpRequest& request) {
  constexpr std::size_t kLongestName = 500;
  const Form form = FormOf(request);
  person.home.ChangeChoices([&](Choices& choices) {
    for (const auto& [field, choice] : {std::pair{"learnsWhenIdle", &choices.learns_when_idle},
                                        {"saysPrompts", &choices.says_prompts},
                                        {"saysSureSentences", &choices.says_sure_sentences},
                                        {"waitsForStop", &choices.waits_for_stop},
                                        {"takesAnyVoice", &choices.takes_any_voice}}) {
      if (!form.All(field).empty()) *choice = form.Text(field) == "true";
    }
    choices.voice = form.Text("voice", choices.voice).substr(0, kLongestName);
    choices.voice_rate =
        std::clamp(ParseDouble(form.Text("voiceRate")).value_or(choices.voice_rate), 0.5, 2.0);
  });
  return Done();
}

HttpReply SetLanguage(Person& person, const HttpRequest& request) {
  const Locale locale = Locale::Named(FormOf(request).Required("language"));
  person.keeper.Change([&] {
    if (person.home.HasSpeech())
      throw Refusal(kConflict,
                    "your recordings are in another language; add a person for this one");
    person.home.ChangeChoices([&](Choices& choices) {
      choices.language = locale.tag();
      choices.voice.clear();
    });
  });
  return Done();
}

/// `before` is what the editor was opened on.
HttpReply SetPhrases(Person& person, const HttpRequest& request) {
  const Form form = FormOf(request);
  const std::vector<std::string> lines = LinesOf(form, "phrases");
  NotesOnLines reporter;
  const Descriptor file = FileInMemory(Join(lines, "\n"), "the phrases");
  if (!lines.empty() && !HoldsSayablePhrase(PathOf(file), person.recognition.locale(), reporter))
    throw Refusal(kBadRequest, "none of these can be said in " +
                                   person.recognition.locale().name() + ", so they were not saved");
  person.keeper.Change([&] {
    person.home.EditPhrases(
        form.All("before").empty() ? person.home.Phrases() : LinesOf(form, "before"), lines);
  });
  return JsonReply({{"notes", reporter.notes}});
}

HttpReply Key(Person& person, const HttpRequest& /*request*/) {
  return JsonReply({{"key", person.home.Key()}});
}

HttpReply Export(Person& person, const HttpRequest& /*request*/) { return ExportOf(person.home); }

}  // namespace

PersonRoutes HomeRoutes() {
  return {{"GET /api/overview", Overview},
          {"POST /api/consent", SetConsent},
          {"POST /api/choose", Choose},
          {"POST /api/phrases", SetPhrases},
          {"POST /api/key", Key},
          {"GET /api/export", Export},
          {"POST /api/language", SetLanguage}};
}

}  // namespace meant::serve
