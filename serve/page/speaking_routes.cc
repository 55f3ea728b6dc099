// Hearing sentences, mending and keeping them, and saying them aloud; and the spoken commands.
#include "dictation_json.h"
#include "meant/audio/speak.h"
#include "meant/base/text.h"
#include "meant/hmm/default_models.h"
#include "meant/language/transcripts.h"
#include "page/page.h"
#include "realtime.h"
#include "uploads.h"

namespace meant::serve {
namespace {

/// A recording as a whole, whoever speaks in it.
HttpReply Hear(Person& person, const HttpRequest& request) {
  const std::string_view file = FormOf(request).Required("file");
  person.recognition.RequireReady();
  SessionSettings settings;
  settings.word_details = true;
  settings.alternatives = Dictation::kAlternatives;
  Transcription heard;
  request.client.call().Run([&] {
    const Turns::Turn turn(person.recognition.turns);
    bool is_broken_off = false;
    heard = person.recognition.Hear(AtUnitScale(ReadUpload(file, [&] { is_broken_off = true; })),
                                    settings);
    if (is_broken_off) heard.warnings.emplace_back(kBrokenOffWarning);
  });
  return JsonReply(SentenceAsJson(heard));
}

HttpReply Listen(Person& person, const HttpRequest& request) {
  return OpenRealtime(request, person, /*for_page=*/true);
}

/// For the "word" between the texts "before" and "after".
HttpReply SoundAlikes(Person& person, const HttpRequest& request) {
  constexpr int kWanted = 5, kContext = 3;
  constexpr std::size_t kLongestWord = 60;
  const Form form = FormOf(request);
  const auto words_in = [&](const char* field) {
    return CleanWords(SplitWords(Join(LinesOf(form, field), " ")),
                      Lexicon(person.recognition.locale()));
  };
  const Sentence before = words_in("before"), word = words_in("word"), after = words_in("after");
  if (word.size() != 1 || word[0].size() > kLongestWord) return JsonReply(Json::array());
  Sentence words(before.end() - std::min(Size(before), kContext), before.end());
  const int place = Size(words);
  words.push_back(word[0]);
  words.insert(words.end(), after.begin(), after.begin() + std::min(Size(after), kContext));
  return JsonReply(person.recognition.PipelineFor(kWideBandRate, "")
                       .recogniser->SoundAlikes(words, place, kWanted));
}

HttpReply ListCommands(Person& person, const HttpRequest& /*request*/) {
  const std::vector<SpokenCommand> taught =
      person.home.TaughtCommands().value_or(CommandTemplates()).commands;
  return JsonReply(
      MapEach(StandardCommands(person.recognition.locale()), [&](const VoiceCommand& command) {
        const bool is_taught = !Every(
            taught, [&](const SpokenCommand& each) { return !command.IsCalled(each.words); });
        return Json{{"name", command.name},
                    {"phrase", command.phrase()},
                    {"isSpoken", !command.phrases.empty()},
                    {"isTaught", is_taught},
                    {"takesWords", command.takes_words()}};
      }));
}

/// With no "file", the command's takes are forgotten. Takes that would be obeyed as another command
/// are refused.
HttpReply TeachCommand(Person& person, const HttpRequest& request) {
  constexpr int kMostTakes = 5;
  const Form form = FormOf(request);
  const CommandSpotter known(StandardCommands(person.recognition.locale()),
                             person.home.TaughtCommands());
  const VoiceCommand* command = known.Called(form.Text("name"));
  if (command == nullptr || Size(form.All("file")) > kMostTakes)
    throw Refusal(kBadRequest, "there is no such command, or there are too many takes");
  const std::vector<Audio> takes =
      MapEach(form.All("file"), [](std::string_view file) { return ReadUpload(file); });
  for (const Audio& take : takes) {
    if (const auto rival = known.Spot(take, {}); rival && rival->command != command)
      throw Refusal(kConflict, "that is too like your sound for " +
                                   Quoted(rival->command->phrase()) + "; try another");
  }
  person.home.TeachCommand(command->name, takes);
  return Done();
}

/// The reply says whether it counts already, and else why not, where that is known.
HttpReply KeepSentence(Person& person, const HttpRequest& request) {
  Home& home = person.home;
  if (home.ReadChoices().keeps_sentences != true)
    throw Refusal(kConflict, "the speaker has not agreed that sentences are kept");
  const Form form = FormOf(request);
  const std::string id = home.AddTake(ReadUpload(form.Required("file")), SentenceOf(form),
                                      TakeStore::Place::kRecordings, /*is_confirmed=*/true);
  ReplaceTake(home, form, id);
  const bool has_caught_up = CatchUp(person).empty() && !home.ProfileInUse().empty();
  const std::string left_out = home.ReadLastLearning().left_out[id];
  return JsonReply(
      {{"id", id}, {"isLearnt", has_caught_up && left_out.empty()}, {"leftOut", left_out}});
}

HttpReply Say(Person& person, const HttpRequest& request) {
  const Form form = FormOf(request);
  return {"audio/wav",
          FormatWav(Synthesise(SentenceOf(form), ToLower(person.recognition.locale().tag()),
                               form.Text("voice")))};
}

}  // namespace

PersonRoutes SpeakingRoutes() {
  return {{"POST /api/hear", Hear},
          {"POST /api/keep-sentence", KeepSentence},
          {"POST /api/say", Say},
          {"GET /api/realtime", Listen},
          {"POST /api/sound-alikes", SoundAlikes},
          {"GET /api/commands", ListCommands},
          {"POST /api/teach", TeachCommand}};
}

}  // namespace meant::serve
