// Hearing a sentence, keeping it, and saying it aloud.
#include "meant/audio/speak.h"
#include "meant/report/transcript_formats.h"
#include "meant/session/alternatives.h"
#include "page/page.h"
#include "uploads.h"

namespace meant::serve {
namespace {

HttpReply Hear(Person& person, const HttpRequest& request) {
  constexpr int kOthers = 3;
  const std::string_view file = FormOf(request).Required("file");
  person.recognition.RequireReady();
  SessionSettings settings;
  settings.word_details = true;
  // Some differ only in how they are written.
  settings.alternatives = 3 * kOthers;
  Transcription heard;
  request.client.call().Run([&] {
    const Turns::Turn turn(person.recognition.turns);
    bool is_broken_off = false;
    heard = person.recognition.Hear(AtUnitScale(ReadUpload(file, [&] { is_broken_off = true; })),
                                    settings);
    if (is_broken_off) heard.warnings.emplace_back(kBrokenOffWarning);
  });
  const auto describe = [](const TimedText& word) {
    return Json{{"text", word.text}, {"confidence", *word.confidence}};
  };
  return JsonReply({{"words", MapEach(DisplayTier(heard), describe)},
                    {"others", OthersToOffer(heard, kOthers)},
                    {"reason", heard.reason},
                    {"warnings", heard.warnings}});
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

HttpReply Say(Person& /*person*/, const HttpRequest& request) {
  return {"audio/wav", FormatWav(Synthesise(SentenceOf(FormOf(request))))};
}

}  // namespace

PersonRoutes SpeakingRoutes() {
  return {
      {"POST /api/hear", Hear}, {"POST /api/keep-sentence", KeepSentence}, {"POST /api/say", Say}};
}

}  // namespace meant::serve
