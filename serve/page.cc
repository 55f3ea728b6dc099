#include "page.h"

#include <array>

#include "dictionary.h"
#include "export.h"
#include "fetch/watcher.h"
#include "meant/audio/speak.h"
#include "meant/base/process.h"
#include "meant/base/text.h"
#include "meant/language/transcripts.h"
#include "meant/report/speaker_page.h"
#include "meant/report/transcript_formats.h"
#include "meant/session/alternatives.h"
#include "uploads.h"

namespace meant::serve {
namespace {

using Place = TakeStore::Place;

HttpReply Done() { return JsonReply(Json::object()); }

/// The lines of a field, as the text reader cleans them.
std::vector<std::string> LinesOf(const Form& form, const std::string& field) {
  std::vector<std::string> lines;
  for (TextReader in(form.Text(field), field); in.Next();) lines.emplace_back(in.line());
  return lines;
}

std::string SentenceOf(const Form& form) {
  constexpr std::size_t kLongest = 5000;
  std::string text = Join(LinesOf(form, "text"), " ");
  if (text.size() > kLongest) throw Refusal(kTooLarge, "the text is too long", "text");
  if (CleanWords(SplitWords(text), {}).empty())
    throw Refusal(kBadRequest, "the text has no words", "text");
  return text;
}

Json TakesAsJson(const std::vector<StoredTake>& takes) {
  return MapEach(takes, [](const StoredTake& take) {
    return Json{{"id", take.id}, {"text", take.text}, {"isFixed", take.is_fixed}};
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

}  // namespace

Routes PageService::routes() {
  using Method = HttpReply (PageService::*)(const HttpRequest&);
  const std::map<std::string, Method> methods{
      {"GET /api/overview", &PageService::Overview},
      {"GET /api/prompt", &PageService::NextPrompt},
      {"POST /api/skip", &PageService::Skip},
      {"POST /api/unskip", &PageService::Unskip},
      {"POST /api/add-take", &PageService::AddTake},
      {"POST /api/play-take", &PageService::PlayTake},
      {"POST /api/delete-take", &PageService::DeleteTake},
      {"POST /api/restore-take", &PageService::RestoreTake},
      {"POST /api/empty-bin", &PageService::EmptyBin},
      {"GET /api/learning", &PageService::Learning},
      {"POST /api/download-size", &PageService::DownloadSize},
      {"POST /api/learn", &PageService::Learn},
      {"POST /api/stop-learning", &PageService::StopLearning},
      {"POST /api/hear", &PageService::Hear},
      {"POST /api/keep-sentence", &PageService::KeepSentence},
      {"POST /api/say", &PageService::Say},
      {"POST /api/consent", &PageService::SetConsent},
      {"POST /api/phrases", &PageService::SetPhrases},
      {"GET /api/report", &PageService::Report},
      {"GET /api/export", &PageService::Export},
      {"POST /api/delete-everything", &PageService::DeleteEverything}};
  Routes routes;
  for (const auto& [name, method] : methods)
    routes[name] = [this, method = method](auto& request) { return (this->*method)(request); };
  return routes;
}

HttpReply PageService::Overview(const HttpRequest& /*request*/) {
  const Choices choices = home_.ReadChoices();
  const std::string phrases = Join(home_.Phrases(), "\n"), profile = home_.ProfileInUse();
  const bool needs_download = recognition_.NeedsDownload();
  std::string fault, profile_fault;
  try {
    recognition_.RequireReady();
  } catch (const Refusal& refusal) {
    if (!needs_download) fault = refusal.what();
    if (!profile.empty()) profile_fault = FaultOf([&] { Profile::Load(profile); });
  }
  const auto name = [](const std::filesystem::path& file) { return file.filename().string(); };
  return JsonReply(
      {{"takes", TakesAsJson(home_.Takes())},
       {"deleted", TakesAsJson(home_.takes().List(Place::kBin))},
       {"skipped", choices.skipped_prompts},
       {"phrases", phrases},
       {"keepsSentences", choices.keeps_sentences ? Json(*choices.keeps_sentences) : Json()},
       {"hasProfile", !profile.empty() && profile_fault.empty()},
       {"hasGivenProfile", !home_.given_profile().empty()},
       {"hasNewTakes", home_.HasNewTakes()},
       {"needsDownload", needs_download},
       {"offersStronger", !needs_download && !recognition_.stronger().empty()},
       {"secondsToLearn", learner_.SecondsToLearn(recognition_.pretrained()).value_or(0)},
       {"fault", fault},
       {"profileFault", profile_fault},
       {"damagedFiles", MapEach(home_.DamagedFiles(), name)},
       {"folder", home_.folder()}});
}

HttpReply PageService::NextPrompt(const HttpRequest& /*request*/) {
  return JsonReply({{"prompt", prompter_.Next()}});
}

HttpReply PageService::Skip(const HttpRequest& request) {
  const std::string prompt(FormOf(request).Required("prompt"));
  home_.ChangeChoices([&](Choices& choices) { choices.skipped_prompts.insert(prompt); });
  return Done();
}

/// With no prompt, all of them.
HttpReply PageService::Unskip(const HttpRequest& request) {
  const std::string prompt = FormOf(request).Text("prompt");
  home_.ChangeChoices([&](Choices& choices) {
    choices.skipped_prompts.erase(prompt);
    if (prompt.empty()) choices.skipped_prompts.clear();
  });
  return Done();
}

/// A flawed take is kept too: it may have cost much effort, and the flaw is only a doubt. But if it
/// is silent, or would replace another, it waits in the bin for the speaker's word.
HttpReply PageService::AddTake(const HttpRequest& request) {
  constexpr std::array kFlaws{"silent", "not speech", "unfinished", "clipped", "cut off", ""};
  const Form form = FormOf(request);
  const std::string text = SentenceOf(form);
  bool is_interrupted = form.Text("interrupted") == "true";
  const Audio audio = ReadUpload(form.Required("file"), [&] { is_interrupted = true; });
  std::call_once(has_checker_, [&] { checker_.emplace(Dictionary()); });
  TakeFlaw flaw = checker_->Check(audio, text);
  if (flaw == TakeFlaw::kNone && is_interrupted) flaw = TakeFlaw::kCutOff;
  const bool waits =
      flaw == TakeFlaw::kSilent || (flaw != TakeFlaw::kNone && !form.Text("replaces").empty());
  const std::string id = home_.AddTake(audio, text, waits ? Place::kBin : Place::kRecordings);
  if (!waits) Replace(form, id);
  return JsonReply({{"id", waits ? "" : id},
                    {"waiting", waits ? id : ""},
                    {"flaw", kFlaws.at(static_cast<int>(flaw))}});
}

void PageService::Replace(const Form& form, const std::string& successor) {
  for (const StoredTake& take : home_.Takes()) {
    if (take.id == form.Text("replaces") && take.id != successor) home_.DeleteTake(take.id);
  }
}

HttpReply PageService::PlayTake(const HttpRequest& request) {
  return {"audio/wav", FormatWav(ReadAudio(home_.takes().Find(FormOf(request).Text("id")).audio))};
}

HttpReply PageService::DeleteTake(const HttpRequest& request) {
  const std::string id = FormOf(request).Text("id");
  // Else it would soon bring back what is about to be forgotten.
  if (Every(home_.Takes(), [&](const StoredTake& take) { return take.id == id; })) learner_.Stop();
  const bool has_forgotten = home_.DeleteTake(id);
  if (has_forgotten) Reload();
  return JsonReply({{"hasForgotten", has_forgotten}});
}

HttpReply PageService::RestoreTake(const HttpRequest& request) {
  const Form form = FormOf(request);
  if (home_.RestoreTake(form.Text("id"))) Reload();
  Replace(form, form.Text("id"));
  return Done();
}

HttpReply PageService::EmptyBin(const HttpRequest& /*request*/) {
  home_.EmptyBin();
  return Done();
}

HttpReply PageService::Learning(const HttpRequest& /*request*/) {
  constexpr std::array kStages{"idle",      "downloading", "learning",   "done",
                               "cancelled", "failed",      "interrupted"};
  const Learner::State state = learner_.state();
  const std::optional<EnrolmentSummary> summary = recognition_.Summary();
  return JsonReply({{"stage", kStages.at(static_cast<int>(state.stage))},
                    {"note", state.note},
                    {"share", state.share},
                    {"secondsLeft", state.seconds_left ? Json(*state.seconds_left) : Json()},
                    {"leftOut", home_.ReadLastLearning().left_out},
                    {"advice", summary ? summary->advice : ""}});
}

std::string PageService::ModelsAskedFor(const HttpRequest& request) const {
  const std::string stronger = recognition_.stronger();
  return !stronger.empty() && FormOf(request).Text("stronger") == "true"
             ? stronger
             : recognition_.pretrained();
}

HttpReply PageService::DownloadSize(const HttpRequest& request) {
  const std::string models = ModelsAskedFor(request);
  try {
    const std::int64_t bytes = learner_.BytesToDownload(models, request.client.call());
    return JsonReply({{"size", bytes > 0 ? fetch::SizeText(bytes) : ""},
                      {"models", MapEach(recognition_.MissingModels(models),
                                         [](const ModelVersion& each) { return each.repository; })},
                      {"secondsToLearn", learner_.SecondsToLearn(models).value_or(0)}});
  } catch (const Error& error) {
    throw Refusal(kUnavailable, error.what());
  }
}

HttpReply PageService::Learn(const HttpRequest& request) {
  const std::string models = ModelsAskedFor(request);
  if (!recognition_.MissingModels(models).empty() && FormOf(request).Text("download") != "true")
    throw Refusal(kConflict, "the speech models must be downloaded first");
  learner_.Start(models);
  return Done();
}

HttpReply PageService::StopLearning(const HttpRequest& /*request*/) {
  learner_.Stop();
  return Done();
}

HttpReply PageService::Hear(const HttpRequest& request) {
  constexpr int kOthers = 3;
  const std::string_view file = FormOf(request).Required("file");
  recognition_.RequireReady();
  SessionSettings settings;
  settings.word_details = true;
  // Some differ only in how they are written.
  settings.alternatives = 3 * kOthers;
  Transcription heard;
  request.client.call().Run([&] {
    const Turns::Turn turn(recognition_.turns);
    bool is_broken_off = false;
    heard =
        recognition_.Hear(AtUnitScale(ReadUpload(file, [&] { is_broken_off = true; })), settings);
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

HttpReply PageService::KeepSentence(const HttpRequest& request) {
  if (home_.ReadChoices().keeps_sentences != true)
    throw Refusal(kConflict, "the speaker has not agreed that sentences are kept");
  const Form form = FormOf(request);
  const std::string id =
      home_.AddTake(ReadUpload(form.Required("file")), SentenceOf(form), Place::kRecordings);
  Replace(form, id);
  return JsonReply({{"id", id}});
}

HttpReply PageService::Say(const HttpRequest& request) {
  return {"audio/wav", FormatWav(Synthesise(SentenceOf(FormOf(request))))};
}

HttpReply PageService::SetConsent(const HttpRequest& request) {
  const bool agrees = FormOf(request).Required("agrees") == "true";
  home_.ChangeChoices([&](Choices& choices) { choices.keeps_sentences = agrees; });
  return Done();
}

/// `before` is what the editor was opened on.
HttpReply PageService::SetPhrases(const HttpRequest& request) {
  const Form form = FormOf(request);
  const std::vector<std::string> lines = LinesOf(form, "phrases");
  NotesOnLines reporter;
  const Descriptor file = FileInMemory(Join(lines, "\n"), "the phrases");
  if (!lines.empty() && !HoldsSayablePhrase(PathOf(file), reporter))
    throw Refusal(kBadRequest, "none of these can be said in English, so they were not saved");
  home_.EditPhrases(form.All("before").empty() ? home_.Phrases() : LinesOf(form, "before"), lines);
  Reload();
  return JsonReply({{"notes", reporter.notes}});
}

HttpReply PageService::Report(const HttpRequest& /*request*/) {
  const std::string path = home_.ProfileInUse();
  if (path.empty()) throw Refusal(kNotFound, "there is no report until meant has learnt");
  return {kPlainText, SpeakerPage(Profile::Load(path))};
}

HttpReply PageService::Export(const HttpRequest& /*request*/) { return ExportOf(home_); }

/// Whoever asked for it is given the new token, if there is one.
HttpReply PageService::DeleteEverything(const HttpRequest& /*request*/) {
  const std::string old_token = token_();
  learner_.Stop();
  home_.DeleteEverything();
  Reload();
  return JsonReply({{"token", token_() == old_token ? "" : token_()}});
}

void PageService::Reload() {
  try {
    recognition_.Reload();
  } catch (const Error&) {
    recognition_.Forget();
  }
}

}  // namespace meant::serve
