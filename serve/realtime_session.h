// One client's Realtime session: its events go into a Dictation, and that one's come back.
#pragma once

#include <atomic>
#include <optional>

#include "meant/dictation/dictation.h"
#include "net/realtime_events.h"
#include "person.h"
#include "routes.h"

namespace meant::serve {

/// It belongs to one thread, but for Pong.
class RealtimeSession {
 public:
  /// Sends session.created.
  RealtimeSession(Person& person, bool for_page, std::function<void()> readmit,
                  std::function<void(const Json&)> send);

  /// A faulty event is answered with an error. Throws Refusal if the session cannot go on.
  void Handle(const RealtimeEvent& event);
  /// For when no event is waiting.
  void Glance();
  /// Tells the page that the server lives, and which audio it need not keep.
  void Pong();
  void Refuse(const Refusal& refusal, const std::string& event_id = "");

 private:
  void Update(const RealtimeUpdate& update);
  void Append(const std::string& audio);
  void Commit(const std::string& event_id);
  /// The audio that it has not yet told of is dropped.
  void EndDictation();
  /// Begins the dictation, or gives it what has been learnt since.
  void Refresh();
  void Tell(const DictationEvent& event);
  void CompleteItem(double seconds);
  void Send(const std::string& type, Json fields = Json::object());
  Json Description() const;
  std::string ItemId(int item) const { return id_ + "_item_" + std::to_string(item); }

  Person& person_;
  bool for_page_;
  std::function<void()> readmit_;
  std::function<void(const Json&)> send_;
  std::string id_;
  std::atomic<int> events_{0};

  int sample_rate_ = 24000;
  std::string prompt_;
  DictationOptions options_;
  Dictation::Mode mode_ = Dictation::Mode::kAwake;

  std::optional<Dictation> dictation_;
  /// Of the Recognition that the dictation has, unless that is out of date for another reason.
  std::optional<int> version_;
  /// Of the audio before the dictation.
  double offset_seconds_ = 0;
  std::atomic<double> settled_seconds_{0};
  std::string half_sample_;
  /// Since the last item.
  std::size_t samples_ = 0;
  std::string transcript_;
  int items_ = 0;
  /// Held while somebody speaks. So a quiet room keeps nobody waiting, and lets meant learn.
  std::optional<Turns::Turn> turn_;
};

}  // namespace meant::serve
