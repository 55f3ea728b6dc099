// The prompts, and the takes: making them, typing their words, deleting them and bringing them
// back.
#include <array>

#include "dictionary.h"
#include "meant/enrol/take_checker.h"
#include "page/page.h"
#include "prompter.h"
#include "uploads.h"

namespace meant::serve {
namespace {

HttpReply NextPrompt(Person& person, const HttpRequest& /*request*/) {
  return JsonReply({{"prompt", NextPromptFor(person)}});
}

HttpReply Skip(Person& person, const HttpRequest& request) {
  const std::string prompt(FormOf(request).Required("prompt"));
  person.home.ChangeChoices([&](Choices& choices) { choices.skipped_prompts.insert(prompt); });
  return Done();
}

/// With no prompt, all of them.
HttpReply Unskip(Person& person, const HttpRequest& request) {
  const std::string prompt = FormOf(request).Text("prompt");
  person.home.ChangeChoices([&](Choices& choices) {
    choices.skipped_prompts.erase(prompt);
    if (prompt.empty()) choices.skipped_prompts.clear();
  });
  return Done();
}

/// A flawed take is kept too: it may have cost much effort, and the flaw is only a doubt. But if it
/// is silent, or would replace another, it waits in the bin for the speaker's word.
HttpReply AddTake(Person& person, const HttpRequest& request) {
  constexpr std::array kFlaws{"silent", "not speech", "unfinished", "clipped", "cut off", ""};
  const Form form = FormOf(request);
  const std::string text = SentenceOf(form);
  bool is_interrupted = form.Text("interrupted") == "true";
  const Audio audio = ReadUpload(form.Required("file"), [&] { is_interrupted = true; });
  const Turns::Turn turn(person.recognition.turns);
  static const TakeChecker kChecker(Dictionary({}));
  TakeFlaw flaw = kChecker.Check(audio, person.recognition.locale().is_english() ? text : "");
  if (flaw == TakeFlaw::kNone && is_interrupted) flaw = TakeFlaw::kCutOff;
  const bool waits =
      flaw == TakeFlaw::kSilent || (flaw != TakeFlaw::kNone && !form.Text("replaces").empty());
  const std::string id = person.home.AddTake(
      audio, text, waits ? TakeStore::Place::kBin : TakeStore::Place::kRecordings);
  if (!waits) ReplaceTake(person.home, form, id);
  return JsonReply({{"id", waits ? "" : id},
                    {"waiting", waits ? id : ""},
                    {"flaw", kFlaws.at(static_cast<int>(flaw))}});
}

HttpReply PlayTake(Person& person, const HttpRequest& request) {
  return {"audio/wav",
          FormatWav(ReadAudio(person.home.takes().Find(FormOf(request).Text("id")).audio))};
}

/// A recording of anything, or a file such as a voice note. Somebody types its words later.
HttpReply AddUntyped(Person& person, const HttpRequest& request) {
  return JsonReply(
      {{"id", person.home.AddUntyped(ReadUpload(FormOf(request).Required("file"), [] {}))}});
}

HttpReply DeleteUntyped(Person& person, const HttpRequest& request) {
  person.home.DeleteUntyped(FormOf(request).Text("id"));
  return Done();
}

HttpReply TypeWords(Person& person, const HttpRequest& request) {
  const Form form = FormOf(request);
  const std::string id = person.home.TypeWords(form.Text("id"), SentenceOf(form));
  person.home.ChangeLastLearning([&](LastLearning& last) { last.left_out.erase(id); });
  CatchUp(person);
  return JsonReply({{"id", id}, {"leftOut", person.home.ReadLastLearning().left_out[id]}});
}

HttpReply DeleteTake(Person& person, const HttpRequest& request) {
  const std::string id = FormOf(request).Text("id");
  const std::vector<StoredTake> takes = person.home.Takes();
  bool has_forgotten = false;
  if (Every(takes, [&](const StoredTake& take) { return take.id == id; })) {
    // Else it would soon bring back what is about to be forgotten.
    person.learner.Stop();
    person.keeper.Change([&] { has_forgotten = person.home.DeleteTake(id); });
  } else {
    person.home.DeleteTake(id);
    CatchUp(person);
  }
  return JsonReply({{"hasForgotten", has_forgotten}});
}

HttpReply RestoreTake(Person& person, const HttpRequest& request) {
  const Form form = FormOf(request);
  const auto restore = [&] { person.home.RestoreTake(form.Text("id")); };
  // With the first comes what was learnt.
  person.home.Takes().empty() ? person.keeper.Change(restore) : restore();
  ReplaceTake(person.home, form, form.Text("id"));
  CatchUp(person);
  return Done();
}

HttpReply EmptyBin(Person& person, const HttpRequest& /*request*/) {
  person.home.EmptyBin();
  return Done();
}

}  // namespace

PersonRoutes RecordingRoutes() {
  return {{"GET /api/prompt", NextPrompt},       {"POST /api/skip", Skip},
          {"POST /api/unskip", Unskip},          {"POST /api/add-take", AddTake},
          {"POST /api/add-untyped", AddUntyped}, {"POST /api/delete-untyped", DeleteUntyped},
          {"POST /api/type-words", TypeWords},   {"POST /api/play-take", PlayTake},
          {"POST /api/delete-take", DeleteTake}, {"POST /api/restore-take", RestoreTake},
          {"POST /api/empty-bin", EmptyBin}};
}

}  // namespace meant::serve
