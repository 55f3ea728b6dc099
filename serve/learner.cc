#include "learner.h"

#include <malloc.h>

#include "fetch/model_download.h"
#include "left_out.h"
#include "meant/api/adapters.h"
#include "meant/base/files.h"
#include "meant/enrol/enrolment_tasks.h"

namespace meant::serve {
namespace {

namespace fs = std::filesystem;

struct DownloadWatcher final : fetch::Watcher {
  explicit DownloadWatcher(const CallControl& its_call) : call(its_call) {}

  void Note(const std::string& message) override { on_note(message); }
  void Progress(std::int64_t done, std::int64_t total) override {
    on_share(static_cast<double>(done) / static_cast<double>(std::max<std::int64_t>(total, 1)));
  }
  bool WantsToStop() override { return call.cancelled(); }

  const CallControl& call;
  std::function<void(const std::string&)> on_note = [](const std::string&) {};
  std::function<void(double)> on_share = [](double) {};
};

fetch::ModelDownload DownloadOf(const ModelVersion& model, fetch::Watcher& watcher) {
  return {model.repository, model.revision, fetch::Settings::FromEnvironment(), watcher};
}

/// Beside pretrained models they help only within a closed grammar; but of a take whose audio is
/// gone, their cepstra are all that is left.
bool GainsByHmms(const Profile& profile) {
  const bool is_closed = !profile.grammar_is_from_takes && profile.biasing.phrases.empty();
  return profile.hmms &&
         (is_closed || !Every(profile.takes, [](const Take& take) { return IsFile(take.file); }));
}

}  // namespace

Learner::Learner(Home& home, Recognition& recognition) : home_(home), recognition_(recognition) {
  const LastLearning last = home.ReadLastLearning();
  if (last.is_running) Enter(Stage::kInterrupted);
  if (!last.fault.empty()) Enter(Stage::kFailed, last.fault);
}

std::int64_t Learner::BytesToDownload(const std::string& models, const CallControl& call) const {
  DownloadWatcher watcher(call);
  std::int64_t bytes = 0;
  for (const ModelVersion& model : recognition_.MissingModels(models))
    bytes += DownloadOf(model, watcher).missing_bytes();
  return bytes;
}

std::optional<double> Learner::SecondsToLearn(const std::string& models) const {
  // A prompt, said slowly. Threads after the first add about this much each.
  constexpr double kSecondsPerTake = 5, kShareOfAThread = 0.7;
  const ModelSet* set = FindSet(models);
  if (set == nullptr) return std::nullopt;
  return set->enrolment_cost * kSecondsPerTake * Size(home_.Takes()) /
         (1 + kShareOfAThread * (Jobs() - 1));
}

void Learner::Start(const std::string& models) {
  const std::lock_guard lock(control_mutex_);
  if (const Stage now = state().stage; now == Stage::kDownloading || now == Stage::kLearning)
    return;
  if (thread_.joinable()) thread_.join();
  home_.ChangeLastLearning([](LastLearning& last) { last = {true, "", last.left_out}; });
  Enter(recognition_.MissingModels(models).empty() ? Stage::kLearning : Stage::kDownloading);
  call_ = std::make_unique<CallControl>();
  thread_ = std::thread([this, models] { Run(models); });
}

void Learner::Stop() {
  const std::lock_guard lock(control_mutex_);
  const bool was_running = thread_.joinable();
  if (was_running) {
    call_->Cancel();
    thread_.join();
  }
  Enter(was_running && state().stage == Stage::kCancelled ? Stage::kCancelled : Stage::kIdle);
}

void Learner::Run(const std::string& models) {
  std::string fault;
  Stage end = Stage::kDone;
  try {
    const bool downloads = state().stage == Stage::kDownloading;
    const bool only_mends =
        downloads && !home_.ProfileInUse().empty() && models == recognition_.pretrained();
    if (downloads) Download(models);
    if (!home_.Takes().empty() && !only_mends) Learn(models);
    recognition_.Reload();
  } catch (const std::exception& error) {
    end = call_->cancelled() ? Stage::kCancelled : Stage::kFailed;
    if (end == Stage::kFailed) fault = error.what();
  }
  try {
    home_.ChangeLastLearning([&](LastLearning& last) { last = {false, fault, last.left_out}; });
  } catch (const Error& error) {
    end = Stage::kFailed;
    fault = error.what();
  }
  Enter(end, fault);
  // Learning takes several times the memory that listening does.
  malloc_trim(0);
}

void Learner::Download(const std::string& models) {
  DownloadWatcher watcher(*call_);
  watcher.on_share = [this](double share) { Reach(share); };
  watcher.on_note = [this](const std::string& message) {
    const std::lock_guard lock(state_mutex_);
    state_.note = message;
  };
  for (const ModelVersion& model : recognition_.MissingModels(models))
    DownloadOf(model, watcher).Run();
}

void Learner::Learn(const std::string& models) {
  Enter(Stage::kLearning);
  const auto begun = fs::last_write_time(home_.recordings_folder());
  const bool has_pretrained = models != kNoPretrained;
  LeftOutFinder finder(home_.Takes());
  EnrolmentSettings settings;
  settings.pretrained = models;
  // Pretrained models take the phrases up when they listen, so that the profile need never forget
  // one.
  if (!has_pretrained) settings.phrases = home_.PhrasesPath();
  const std::string& path = home_.given_profile();
  const auto given = path.empty() ? std::nullopt : std::optional(SpeakerProfile::Load(path));
  if (has_pretrained && !(given && GainsByHmms(ProfileAccess::Of(*given))))
    settings.without = {"hmms"};
  settings.listener.on_note = [&](const std::string& message) { finder.Note(message); };
  settings.listener.on_progress = [&](const std::string& task, int done, int total) {
    if (const auto share =
            ShareOfEnrolment(task, done, total, settings.without.empty(), has_pretrained))
      Reach(*share);
  };
  Reach(0);
  call_->Run([&] {
    Enrolment enrolment = given ? Enrolment(*given, settings) : Enrolment(settings);
    enrolment.AddFolder(home_.recordings_folder());
    const SpeakerProfile profile = enrolment.Fit();
    profile.Save(home_.learnt_profile());
    home_.ChangeLastLearning(
        [&](LastLearning& last) { last.left_out = finder.LeftOutOf(ProfileAccess::Of(profile)); });
  });
  fs::last_write_time(home_.learnt_profile(), begun);
}

void Learner::Enter(Stage stage, const std::string& note) {
  const std::lock_guard lock(state_mutex_);
  state_ = {stage, note, stage == Stage::kDone ? 1.0 : 0.0};
  first_share_.reset();
}

void Learner::Reach(double share) {
  const std::lock_guard lock(state_mutex_);
  if (!first_share_) {
    first_share_ = share;
    began_ = Clock::now();
  }
  if (share <= state_.share) return;
  state_.share = share;
  state_.note.clear();
}

Learner::State Learner::state() const {
  constexpr double kEnoughToJudge = 0.02;
  const std::lock_guard lock(state_mutex_);
  State state = state_;
  if (first_share_ && state.share - *first_share_ >= kEnoughToJudge) {
    const double spent = std::chrono::duration<double>(Clock::now() - began_).count();
    state.seconds_left = spent * (1 - state.share) / (state.share - *first_share_);
  }
  return state;
}

}  // namespace meant::serve
