#include "profile_keeper.h"

#include <sched.h>

#include <future>
#include <thread>

#include "folders.h"
#include "meant/api/adapters.h"
#include "meant/base/faults.h"
#include "meant/base/text.h"
#include "meant/enrol/enrolment_tasks.h"
#include "meant/enrol/takes.h"
#include "net/refusal.h"

namespace meant::serve {
namespace {

namespace fs = std::filesystem;

/// Beside pretrained models they help only within a closed grammar; but of a take whose audio is
/// gone, their cepstra are all that is left.
bool GainsByHmms(const Profile& profile) {
  const bool is_closed = !profile.grammar_is_from_takes && profile.biasing.phrases.empty();
  return profile.hmms &&
         (is_closed || !Every(profile.takes, [](const Take& take) { return IsFile(take.file); }));
}

bool IsDeleted(const Take& take, const Home& home) {
  return IsInside(take.file, home.recordings_folder()) && !Exists(take.file);
}

bool WasTrainedOnDeleted(const Profile& profile, const Home& home) {
  return !Every(profile.takes, [&](const Take& take) {
    return !IsDeleted(take, home) || !profile.HasTrainedOn(take);
  });
}

/// A home that was moved or imported has its takes under the same names, in another folder.
SpeakerProfile Relocated(const SpeakerProfile& speaker, const Home& home) {
  const std::string here = home.recordings_folder() + '/', name = "/recordings/";
  for (const Take& take : ProfileAccess::Of(speaker).takes) {
    const std::size_t place = take.file.rfind(name);
    if (place == std::string::npos || StartsWith(take.file, here)) continue;
    const std::string there = take.file.substr(0, place + name.size());
    const auto moved = [&](Take each) {
      if (StartsWith(each.file, there))
        each.recording.audio.path = each.file = here + each.file.substr(there.size());
      return each;
    };
    if (!FaultOf([&] { ReadAudioAgain(moved(take)); }).empty()) continue;
    Profile profile = ProfileAccess::Of(speaker);
    profile.takes = MapEach(profile.takes, moved);
    return ProfileAccess::From(std::move(profile));
  }
  return speaker;
}

SpeakerProfile WithHistory(const SpeakerProfile& speaker,
                           const std::optional<SpeakerProfile>& from) {
  if (!from) return speaker;
  Profile profile = ProfileAccess::Of(speaker);
  for (const FirstTry& each : ProfileAccess::Of(*from).history.tries) profile.history.Add(each);
  return ProfileAccess::From(std::move(profile));
}

/// By their files.
std::map<std::string, const Take*> TakesOf(const std::optional<SpeakerProfile>& speaker) {
  std::map<std::string, const Take*> takes;
  if (!speaker) return takes;
  for (const Take& take : ProfileAccess::Of(*speaker).takes) takes[take.file] = &take;
  return takes;
}

bool IsEdited(const StoredTake& stored, const Take& take) {
  return SplitWords(stored.text) != take.recording.words;
}

SpeakerProfile FitInBackground(Enrolment& enrolment, const CallControl& call) {
  // A thread can never take its priority back, so this one is made for the purpose.
  return std::async(std::launch::async,
                    [&] {
                      const sched_param none{};
                      sched_setscheduler(0, SCHED_IDLE, &none);
                      std::optional<SpeakerProfile> profile;
                      WithJobs(1, [&] { call.Run([&] { profile = enrolment.Fit(); }); });
                      return std::move(*profile);
                    })
      .get();
}

}  // namespace

std::optional<SpeakerProfile> ProfileKeeper::Current() const {
  std::optional<SpeakerProfile> profile;
  FaultOf([&] { profile = recognition_.CurrentProfile(); });
  return profile ? std::optional(Relocated(*profile, home_)) : std::nullopt;
}

ProfileKeeper::Standing ProfileKeeper::standing() const {
  const std::optional<SpeakerProfile> current = Current();
  const std::map<std::string, const Take*> known = TakesOf(current);
  Standing standing;
  for (const StoredTake& stored : home_.Takes()) {
    const auto found = known.find(stored.file());
    const Take* take = found == known.end() ? nullptr : found->second;
    standing.new_takes +=
        take == nullptr || take->awaits_training || IsEdited(stored, *take) ? 1 : 0;
    if (current && take != nullptr && ProfileAccess::Of(*current).HasTrainedOn(*take))
      standing.trained_on.insert(stored.id);
  }
  if (!current) return standing;
  const Profile& profile = ProfileAccess::Of(*current);
  standing.is_trained = profile.hmms || profile.HasAdapters();
  standing.knows_voice = profile.voice && profile.voice->speaker;
  standing.must_start_afresh = WasTrainedOnDeleted(profile, home_);
  return standing;
}

std::optional<SpeakerProfile> ProfileKeeper::CaughtUp(const std::optional<SpeakerProfile>& start,
                                                      const std::string& models,
                                                      LeftOutFinder& finder) const {
  if (!start && models == kNoPretrained) return std::nullopt;
  EnrolmentSettings settings;
  settings.training = false;
  settings.pretrained = models;
  if (!start) settings.language = recognition_.locale().tag();
  settings.listener.on_note = [&](const std::string& message) { finder.Note(message); };
  Enrolment enrolment = start ? Enrolment(*start, settings) : Enrolment(settings);
  const std::map<std::string, const Take*> known = TakesOf(start);
  int changes = 0;
  for (const StoredTake& stored : home_.Takes()) {
    const auto found = known.find(stored.file());
    if (stored.is_fixed ||
        (found == known.end() ? !stored.is_confirmed() : !IsEdited(stored, *found->second)))
      continue;
    enrolment.Add(stored.audio.path, stored.text);
    ++changes;
  }
  for (const auto& [file, take] : known) {
    if (!start || !IsDeleted(*take, home_) || ProfileAccess::Of(*start).HasTrainedOn(*take))
      continue;
    enrolment.Forget(file);
    ++changes;
  }
  return changes > 0 ? std::optional(enrolment.Fit()) : std::nullopt;
}

void ProfileKeeper::Install(const SpeakerProfile& profile, const LeftOutFinder& finder) {
  profile.Save(home_.learnt_profile());
  home_.ChangeLastLearning([&](LastLearning& last) {
    last.left_out = finder.LeftOutOf(ProfileAccess::Of(profile), last.left_out);
  });
  TakeUp();
}

void ProfileKeeper::TakeUp() {
  try {
    recognition_.Reload();
  } catch (const Error&) {
    // What fails is told of when it is needed.
    recognition_.Forget();
  }
}

void ProfileKeeper::CatchUp() {
  const std::lock_guard lock(mutex_);
  const std::optional<SpeakerProfile> current = Current();
  // One that cannot be read is replaced only when the speaker asks for a learning.
  if (!current && !home_.ProfileInUse().empty()) return;
  LeftOutFinder finder(home_.Takes());
  if (const auto profile = CaughtUp(current,
                                    current ? recognition_.SameModels(ProfileAccess::Of(*current))
                                            : recognition_.pretrained(),
                                    finder))
    Install(*profile, finder);
}

SpeakerProfile ProfileKeeper::Trained(const Training& training, const CallControl& call,
                                      LeftOutFinder& finder) {
  const bool has_pretrained = training.models != kNoPretrained;
  const std::string& path = home_.given_profile();
  const auto given = path.empty() ? std::nullopt : std::optional(SpeakerProfile::Load(path));
  const std::optional<SpeakerProfile> current = Current();
  std::optional<SpeakerProfile> start = current;
  EnrolmentSettings settings;
  settings.afresh =
      training.is_afresh || (start && WasTrainedOnDeleted(ProfileAccess::Of(*start), home_));
  // The HMMs learn from all the takes in any case, and what was given is never to be unlearnt.
  if (!start || !has_pretrained || (given && settings.afresh)) {
    start = given ? std::optional(WithHistory(*given, start)) : std::nullopt;
    settings.afresh = false;
  }
  call.Run([&] {
    if (const auto caught_up = CaughtUp(start, training.models, finder)) start = caught_up;
  });
  settings.pretrained = training.models;
  const Locale locale = recognition_.locale();
  if (!start && !locale.is_english()) settings.language = locale.tag();
  settings.resume = home_.training_states();
  // Pretrained models take the phrases up when they listen, so that the profile need never forget
  // one.
  if (!has_pretrained) settings.phrases = home_.PhrasesPath(locale);
  if (has_pretrained && !(given && GainsByHmms(ProfileAccess::Of(*given))))
    settings.without = {"hmms"};
  const bool goes_on = start && !settings.afresh && ProfileAccess::Of(*start).HasAdapters() &&
                       training.models == recognition_.pretrained();
  settings.listener.on_note = [&](const std::string& message) { finder.Note(message); };
  settings.listener.on_progress = [&](const std::string& task, int done, int total) {
    if (const auto share =
            ShareOfEnrolment(task, done, total, settings.without.empty(), has_pretrained, goes_on))
      training.on_progress(*share);
    // Speaking comes first.
    while (recognition_.turns.Quiet().count() == 0 && !call.cancelled())
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
  };
  Enrolment enrolment = start ? Enrolment(*start, settings) : Enrolment(settings);
  enrolment.AddFolder(home_.recordings_folder());
  for (const auto& [file, take] : TakesOf(start)) {
    if (IsDeleted(*take, home_)) enrolment.Forget(file);
  }
  // A profile that starts from nothing would not know which texts were found wrong.
  const std::map<std::string, const Take*> known = TakesOf(current);
  for (const StoredTake& stored : start ? std::vector<StoredTake>() : home_.Takes()) {
    const auto found = known.find(stored.file());
    if (found != known.end() && found->second->is_mismatched && !IsEdited(stored, *found->second))
      enrolment.Forget(stored.file());
  }
  if (training.is_in_background) return FitInBackground(enrolment, call);
  call.Run([&] { start = enrolment.Fit(); });
  return start.value();
}

void ProfileKeeper::Train(const Training& training, const CallControl& call) {
  const std::string mark = home_.MarkOfTakes();
  LeftOutFinder finder(home_.Takes());
  const SpeakerProfile trained = Trained(training, call, finder);
  const bool is_rejected = ProfileAccess::OutcomeOf(trained).is_rejected;

  const std::lock_guard lock(mutex_);
  // What the speaker has said meanwhile.
  const SpeakerProfile merged = WithHistory(trained, Current());
  const SpeakerProfile profile = CaughtUp(merged, training.models, finder).value_or(merged);
  if (!is_rejected) home_.KeepLearntProfile();
  Install(profile, finder);
  home_.ChangeLastLearning([&](LastLearning& last) {
    last.learnt_mark = mark;
    last.was_rejected = is_rejected;
  });
  home_.RemoveTrainingStates();
  PurgeOtherProfiles();
}

/// One that was trained on a deleted take goes. One that only remembers it forgets it.
void ProfileKeeper::PurgeOtherProfiles() {
  for (const fs::path& file : home_.Profiles()) {
    if (file == home_.learnt_profile()) continue;
    // One that cannot be read stays, as any damaged file does.
    FaultOf([&] {
      const SpeakerProfile other = Relocated(SpeakerProfile::Load(file), home_);
      const std::vector<Take>& takes = ProfileAccess::Of(other).takes;
      if (Every(takes, [&](const Take& take) { return !IsDeleted(take, home_); })) return;
      if (WasTrainedOnDeleted(ProfileAccess::Of(other), home_)) return RemoveFile(file);
      EnrolmentSettings settings;
      settings.training = false;
      Enrolment enrolment(other, settings);
      for (const Take& take : takes) {
        if (IsDeleted(take, home_)) enrolment.Forget(take.file);
      }
      enrolment.Fit().Save(file);
    });
  }
}

void ProfileKeeper::GoBack(const std::string& name) {
  const std::lock_guard lock(mutex_);
  const std::vector<fs::path> earlier = home_.EarlierProfiles();
  const auto file = std::find_if(earlier.begin(), earlier.end(),
                                 [&](const fs::path& each) { return each.filename() == name; });
  if (file == earlier.end()) throw Refusal(kNotFound, "that earlier learning is no longer there");
  const SpeakerProfile old = WithHistory(Relocated(SpeakerProfile::Load(*file), home_), Current());
  LeftOutFinder finder(home_.Takes());
  const SpeakerProfile profile =
      CaughtUp(old, recognition_.SameModels(ProfileAccess::Of(old)), finder).value_or(old);
  home_.KeepLearntProfile(*file);
  home_.ChangeLastLearning([&](LastLearning& last) {
    last.learnt_mark.clear();
    last.declined_mark = home_.MarkOfTakes();
    last.was_rejected = false;
  });
  Install(profile, finder);
  RemoveFile(*file);
}

void ProfileKeeper::Change(const std::function<void()>& change) {
  const std::lock_guard lock(mutex_);
  change();
  TakeUp();
}

}  // namespace meant::serve
