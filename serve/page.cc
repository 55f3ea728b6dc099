#include "page.h"

#include <array>

#include "fetch/watcher.h"
#include "meant/audio/endpoints.h"
#include "meant/audio/flaws.h"
#include "meant/audio/speak.h"
#include "meant/base/process.h"
#include "meant/base/text.h"
#include "meant/language/language.h"
#include "meant/language/lexicon_reader.h"
#include "meant/language/transcripts.h"
#include "meant/report/speaker_page.h"
#include "meant/report/transcript_formats.h"
#include "meant/speaker/alternatives.h"
#include "uploads.h"
#include "zip.h"

namespace meant::serve {
namespace {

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
      {"POST /api/prompt", &PageService::NextPrompt},
      {"POST /api/add-take", &PageService::AddTake},
      {"POST /api/play-take", &PageService::PlayTake},
      {"POST /api/delete-take", &PageService::DeleteTake},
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
  const auto describe = [](const Recording& take) {
    return Json{{"id", take.id}, {"text", Join(take.words, " ")}};
  };
  const std::optional<bool> consent = home_.ReadChoices().keeps_sentences;
  return JsonReply({{"takes", MapEach(home_.Takes(), describe)},
                    {"phrases", home_.Phrases()},
                    {"keepsSentences", consent ? Json(*consent) : Json()},
                    {"hasProfile", !home_.ProfileInUse().empty()},
                    {"hasGivenProfile", !home_.given_profile().empty()},
                    {"hasNewTakes", home_.HasNewTakes()},
                    {"needsDownload", recognition_.NeedsDownload()},
                    {"folder", home_.folder()}});
}

HttpReply PageService::NextPrompt(const HttpRequest& request) {
  if (const std::string skipped = FormOf(request).Text("skip"); !skipped.empty())
    home_.ChangeChoices([&](Choices& choices) { choices.skipped_prompts.insert(skipped); });
  return JsonReply({{"prompt", prompter_.Next()}});
}

std::string PageService::Save(const Form& form, const Audio& audio) {
  std::string id = home_.AddTake(audio, SentenceOf(form));
  if (const std::string old = form.Text("replaces"); !old.empty()) home_.DeleteTake(old);
  return id;
}

/// A flawed take is saved too: it may have cost much effort, and is still of use.
HttpReply PageService::AddTake(const HttpRequest& request) {
  const Form form = FormOf(request);
  const Audio audio = ReadUpload(form.Required("file"));
  if (!HasSpeech(audio)) return JsonReply({{"id", ""}, {"flaw", "silent"}});
  const char* flaw = IsOverloaded(audio.samples) ? "clipped" : IsCutOff(audio) ? "cut off" : "";
  return JsonReply({{"id", Save(form, audio)}, {"flaw", flaw}});
}

HttpReply PageService::PlayTake(const HttpRequest& request) {
  return {"audio/wav", FormatWav(ReadAudio(home_.Take(FormOf(request).Text("id")).audio))};
}

HttpReply PageService::DeleteTake(const HttpRequest& request) {
  home_.DeleteTake(FormOf(request).Text("id"));
  return Done();
}

HttpReply PageService::Learning(const HttpRequest& /*request*/) {
  constexpr std::array kStages{"idle", "downloading", "learning", "done", "cancelled", "failed"};
  const Learner::State state = learner_.state();
  const std::optional<EnrolmentSummary> summary = recognition_.Summary();
  return JsonReply({{"stage", kStages.at(static_cast<int>(state.stage))},
                    {"share", state.share},
                    {"secondsLeft", state.seconds_left ? Json(*state.seconds_left) : Json()},
                    {"notes", state.notes},
                    {"advice", summary ? summary->advice : ""}});
}

HttpReply PageService::DownloadSize(const HttpRequest& /*request*/) {
  return JsonReply({{"size", fetch::SizeText(learner_.BytesToDownload())}});
}

HttpReply PageService::Learn(const HttpRequest& request) {
  if (recognition_.NeedsDownload() && FormOf(request).Text("download") != "true")
    throw Refusal(kConflict, "Whisper must be downloaded first");
  learner_.Start();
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
    heard = recognition_.Hear(AtUnitScale(ReadUpload(file)), settings);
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
  return JsonReply({{"id", Save(form, ReadUpload(form.Required("file")))}});
}

HttpReply PageService::Say(const HttpRequest& request) {
  return {"audio/wav", FormatWav(Synthesise(SentenceOf(FormOf(request))))};
}

HttpReply PageService::SetConsent(const HttpRequest& request) {
  const bool agrees = FormOf(request).Required("agrees") == "true";
  home_.ChangeChoices([&](Choices& choices) { choices.keeps_sentences = agrees; });
  return Done();
}

HttpReply PageService::SetPhrases(const HttpRequest& request) {
  std::string text = Join(LinesOf(FormOf(request), "phrases"), "\n");
  NotesOnLines reporter;
  if (!text.empty()) {
    Reporter silent;
    Lexicon lexicon = ReadLexicon(DefaultLexiconPath(), silent);
    const Descriptor file = FileInMemory(text += '\n', "the phrases");
    if (ReadPhrases(PathOf(file), lexicon, reporter, /*as_typed=*/true).lines.empty())
      throw Refusal(kBadRequest, "none of these can be said in English, so they were not saved");
  }
  home_.SetPhrases(text);
  // With no Whisper yet, they are taken up when it comes.
  if (!FaultOf([&] { recognition_.Reload(); }).empty()) recognition_.Forget();
  return JsonReply({{"notes", reporter.notes}});
}

HttpReply PageService::Report(const HttpRequest& /*request*/) {
  const std::string path = home_.ProfileInUse();
  if (path.empty()) throw Refusal(kNotFound, "there is no report until meant has learnt");
  return {kPlainText, SpeakerPage(Profile::Load(path))};
}

HttpReply PageService::Export(const HttpRequest& /*request*/) {
  HttpReply reply{"application/zip"};
  reply.stream = [this](const auto& send) {
    SendZip(home_.folder(), home_.Files(), "meant", send);
  };
  return reply;
}

HttpReply PageService::DeleteEverything(const HttpRequest& /*request*/) {
  learner_.Stop();
  home_.DeleteEverything();
  recognition_.Forget();
  FaultOf([&] { recognition_.Reload(); });
  return Done();
}

}  // namespace meant::serve
