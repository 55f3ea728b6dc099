#include "learner.h"

#include <malloc.h>

#include "fetch/model_download.h"
#include "meant/base/text.h"
#include "meant/speaker/enrolment_tasks.h"

namespace meant::serve {
namespace {

namespace fs = std::filesystem;

struct DownloadWatcher final : fetch::Watcher {
  void Progress(std::int64_t done, std::int64_t total) override {
    on_share(static_cast<double>(done) / static_cast<double>(std::max<std::int64_t>(total, 1)));
  }
  bool WantsToStop() override { return call->cancelled(); }

  const CallControl* call = nullptr;
  std::function<void(double)> on_share;
};

}  // namespace

std::int64_t Learner::BytesToDownload() const {
  fetch::Watcher silent;
  std::int64_t bytes = 0;
  for (const ModelVersion& model : recognition_.MissingModels()) {
    bytes += fetch::ModelDownload(model.repository, model.revision,
                                  fetch::Settings::FromEnvironment(), silent)
                 .missing_bytes();
  }
  return bytes;
}

void Learner::Start() {
  const std::lock_guard lock(control_mutex_);
  if (const Stage now = state().stage; now == Stage::kDownloading || now == Stage::kLearning)
    return;
  if (thread_.joinable()) thread_.join();
  Enter(recognition_.NeedsDownload() ? Stage::kDownloading : Stage::kLearning);
  call_ = std::make_unique<CallControl>();
  thread_ = std::thread([this] { Run(); });
}

void Learner::Stop() {
  const std::lock_guard lock(control_mutex_);
  if (!thread_.joinable()) return;
  call_->Cancel();
  thread_.join();
  Enter(state().stage == Stage::kCancelled ? Stage::kCancelled : Stage::kIdle);
}

void Learner::Run() {
  try {
    if (state().stage == Stage::kDownloading) Download();
    Enter(Stage::kLearning);
    if (!home_.Takes().empty()) Learn();
    recognition_.Reload();
    const std::lock_guard lock(state_mutex_);
    state_.stage = Stage::kDone;
  } catch (const std::exception& error) {
    const std::lock_guard lock(state_mutex_);
    state_.stage = call_->cancelled() ? Stage::kCancelled : Stage::kFailed;
    state_.notes.insert(state_.notes.begin(), error.what());
  }
  // Learning takes several times the memory that listening does.
  malloc_trim(0);
}

void Learner::Download() {
  DownloadWatcher watcher;
  watcher.call = call_.get();
  watcher.on_share = [this](double share) { Reach(share); };
  for (const ModelVersion& model : recognition_.MissingModels()) {
    fetch::ModelDownload(model.repository, model.revision, fetch::Settings::FromEnvironment(),
                         watcher)
        .Run();
  }
}

void Learner::Learn() {
  const auto begun = fs::last_write_time(home_.recordings_folder());
  const bool has_whisper = recognition_.pretrained() != kNoPretrained;
  EnrolmentSettings settings;
  settings.pretrained = recognition_.pretrained();
  // Whisper takes the phrases up when it listens, so that the profile need never forget one.
  if (!has_whisper) settings.phrases = home_.PhrasesPath();
  settings.listener.on_note = [this](const std::string& message) { Note(message); };
  settings.listener.on_progress = [&](const std::string& task, int done, int total) {
    if (const auto share = ShareOfEnrolment(task, done, total, has_whisper)) Reach(*share);
  };
  Reach(0);
  call_->Run([&] {
    const std::string& given = home_.given_profile();
    Enrolment enrolment =
        given.empty() ? Enrolment(settings) : Enrolment(SpeakerProfile::Load(given), settings);
    enrolment.AddFolder(home_.recordings_folder());
    enrolment.Fit().Save(home_.learnt_profile());
  });
  fs::last_write_time(home_.learnt_profile(), begun);
}

void Learner::Enter(Stage stage) {
  const std::lock_guard lock(state_mutex_);
  state_ = {stage};
  first_share_.reset();
}

void Learner::Reach(double share) {
  const std::lock_guard lock(state_mutex_);
  if (!first_share_) {
    first_share_ = share;
    began_ = Clock::now();
  }
  state_.share = std::max(state_.share, share);
}

/// Only those about a recording: the rest are for researchers, or are in the summary.
void Learner::Note(const std::string& message) {
  const std::string folder = home_.recordings_folder() + '/';
  if (!StartsWith(message, folder)) return;
  const std::lock_guard lock(state_mutex_);
  state_.notes.push_back(message.substr(folder.size()));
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
