// Downloading the models, training, going back to an earlier training, and what it has come to.
#include <array>

#include "fetch/watcher.h"
#include "meant/api/adapters.h"
#include "meant/report/plain_report.h"
#include "page/page.h"

namespace meant::serve {
namespace {

HttpReply Learning(Person& person, const HttpRequest& /*request*/) {
  constexpr std::array kStages{"idle",      "downloading", "learning",   "done",
                               "cancelled", "failed",      "interrupted"};
  const Learner::State state = person.learner.state();
  const LastLearning last = person.home.ReadLastLearning();
  return JsonReply({{"stage", kStages.at(static_cast<int>(state.stage))},
                    {"note", state.note},
                    {"share", state.share},
                    {"secondsLeft", state.seconds_left ? Json(*state.seconds_left) : Json()},
                    {"leftOut", last.left_out},
                    {"wasRejected", last.was_rejected},
                    {"advice", person.recognition.Advice()}});
}

std::string ModelsAskedFor(const Person& person, const HttpRequest& request) {
  const std::string stronger = person.recognition.stronger();
  return !stronger.empty() && FormOf(request).Text("stronger") == "true"
             ? stronger
             : person.recognition.pretrained();
}

HttpReply DownloadSize(Person& person, const HttpRequest& request) {
  const std::string models = ModelsAskedFor(person, request);
  try {
    const std::int64_t bytes = person.learner.BytesToDownload(models, request.client.call());
    return JsonReply(
        {{"size", bytes > 0 ? fetch::SizeText(bytes) : ""},
         {"models", MapEach(person.recognition.MissingModels(models),
                            [](const ModelVersion& each) { return each.repository; })},
         {"secondsToLearn",
          person.learner.SecondsToLearn(models, person.keeper.standing()).value_or(0)}});
  } catch (const Error& error) {
    throw Refusal(kUnavailable, error.what());
  }
}

HttpReply Learn(Person& person, const HttpRequest& request) {
  const std::string models = ModelsAskedFor(person, request);
  if (!person.recognition.MissingModels(models).empty() &&
      FormOf(request).Text("download") != "true")
    throw Refusal(kConflict, "the speech models must be downloaded first");
  person.learner.Start(models, FormOf(request).Text("afresh") == "true");
  return Done();
}

HttpReply StopLearning(Person& person, const HttpRequest& /*request*/) {
  person.learner.Stop();
  return Done();
}

HttpReply GoBack(Person& person, const HttpRequest& request) {
  person.learner.Stop();
  person.keeper.GoBack(FormOf(request).Text("id"));
  return Done();
}

HttpReply Report(Person& person, const HttpRequest& /*request*/) {
  const std::optional<SpeakerProfile> current = person.keeper.Current();
  if (!current) throw Refusal(kNotFound, "there is no report until meant has learnt");
  Profile profile = ProfileAccess::Of(*current);
  profile.speaker = person.home.ReadChoices().name;
  return {kPlainText, PlainReport(profile)};
}

}  // namespace

PersonRoutes LearningRoutes() {
  return {{"GET /api/learning", Learning}, {"POST /api/download-size", DownloadSize},
          {"POST /api/learn", Learn},      {"POST /api/stop-learning", StopLearning},
          {"POST /api/go-back", GoBack},   {"GET /api/report", Report}};
}

}  // namespace meant::serve
