#include "learner.h"

#include <malloc.h>

#include "fetch/model_download.h"

namespace meant::serve {
namespace {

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

}  // namespace

Learner::Learner(Home& home, Recognition& recognition, ProfileKeeper& keeper,
                 std::timed_mutex& turn_to_train)
    : home_(home), recognition_(recognition), keeper_(keeper), turn_to_train_(turn_to_train) {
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

std::optional<double> Learner::SecondsToLearn(const std::string& models,
                                              const ProfileKeeper::Standing& standing) const {
  // A prompt, said slowly. Threads after the first add about this much each.
  constexpr double kSecondsPerTake = 5, kShareOfAThread = 0.7;
  // Going on costs about as much as a first learning of the new takes and a few more.
  constexpr int kForReplay = 10;
  const ModelSet* set = FindSet(models);
  if (set == nullptr) return std::nullopt;
  const bool goes_on =
      standing.is_trained && !standing.must_start_afresh && models == recognition_.pretrained();
  return set->enrolment_cost * kSecondsPerTake *
         (goes_on ? standing.new_takes + kForReplay : Size(home_.Takes())) /
         (1 + kShareOfAThread * (Jobs() - 1));
}

void Learner::Start(const std::string& models, bool is_afresh, bool is_in_background) {
  const std::lock_guard lock(control_mutex_);
  if (is_running()) return;
  if (thread_.joinable()) thread_.join();
  home_.ChangeLastLearning([&](LastLearning& last) {
    last.is_running = true;
    last.fault.clear();
    last.models = models;
    last.is_afresh = is_afresh;
  });
  Enter(recognition_.MissingModels(models).empty() ? Stage::kLearning : Stage::kDownloading);
  call_ = std::make_unique<CallControl>();
  thread_ = std::thread([this, models, is_afresh, is_in_background] {
    Run({models, is_afresh, is_in_background, [this](double share) { Reach(share); }});
  });
}

void Learner::Resume() {
  // It may be the training that gets the server killed, as for want of memory.
  constexpr int kMostResumptions = 3;
  const LastLearning last = home_.ReadLastLearning();
  if (!last.is_running || last.models.empty() || last.resumptions >= kMostResumptions ||
      !recognition_.MissingModels(last.models).empty())
    return;
  home_.ChangeLastLearning([](LastLearning& record) { ++record.resumptions; });
  Start(last.models, last.is_afresh);
}

void Learner::StartIfDue() {
  constexpr int kEnoughNew = 10;
  if (is_running() || !home_.ReadChoices().learns_when_idle || !home_.HasNewTakes()) return;
  const LastLearning last = home_.ReadLastLearning();
  if (last.is_running || last.declined_mark == home_.MarkOfTakes() || recognition_.NeedsDownload())
    return;
  const ProfileKeeper::Standing standing = keeper_.standing();
  if (standing.new_takes >= kEnoughNew || standing.must_start_afresh)
    Start(recognition_.pretrained(), /*is_afresh=*/false, /*is_in_background=*/true);
}

bool Learner::is_running() const {
  const Stage now = state().stage;
  return now == Stage::kDownloading || now == Stage::kLearning;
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

void Learner::Run(const ProfileKeeper::Training& training) {
  const std::string& models = training.models;
  std::string fault;
  Stage end = Stage::kDone;
  try {
    const bool downloads = state().stage == Stage::kDownloading;
    const bool only_mends =
        downloads && !home_.ProfileInUse().empty() && models == recognition_.pretrained();
    if (downloads) Download(models);
    !home_.Takes().empty() && !only_mends ? Learn(training) : recognition_.Reload();
  } catch (const std::exception& error) {
    end = call_->cancelled() ? Stage::kCancelled : Stage::kFailed;
    if (end == Stage::kFailed) fault = error.what();
  }
  try {
    home_.ChangeLastLearning([&](LastLearning& last) {
      last.is_running = false;
      last.fault = fault;
      last.resumptions = 0;
      if (end != Stage::kDone) last.declined_mark = home_.MarkOfTakes();
    });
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

void Learner::Learn(const ProfileKeeper::Training& training) {
  std::unique_lock turn(turn_to_train_, std::try_to_lock);
  if (!turn) Enter(Stage::kLearning, "it is waiting for another person's learning to end");
  while (!turn && !turn.try_lock_for(std::chrono::milliseconds(100))) {
    if (call_->cancelled()) throw Cancelled();
  }
  Enter(Stage::kLearning);
  Reach(0);
  keeper_.Train(training, *call_);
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
