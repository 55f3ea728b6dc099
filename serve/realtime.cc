#include "realtime.h"

#include <condition_variable>
#include <deque>
#include <thread>

#include "net/websocket.h"
#include "realtime_session.h"
#include "uploads.h"

namespace meant::serve {
namespace {

/// Events between the thread that reads them and the one that works on them. With one thread, a
/// client's pings would wait behind its audio, and it would take the server for dead.
class EventQueue {
 public:
  /// Waits while the queue is full.
  void Push(RealtimeEvent event, std::size_t bytes) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return is_closed_ || bytes_ < kLargestUpload; });
    if (is_closed_) return;
    bytes_ += events_.emplace_back(std::move(event), bytes + sizeof(RealtimeEvent)).second;
    changed_.notify_all();
  }
  /// Nothing if none has come in a moment. Throws Gone once it is closed.
  std::optional<RealtimeEvent> Pop(std::chrono::milliseconds patience) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, patience, [&] { return is_closed_ || !events_.empty(); });
    if (is_closed_) throw Gone();
    if (events_.empty()) return std::nullopt;
    auto [event, bytes] = std::move(events_.front());
    events_.pop_front();
    bytes_ -= bytes;
    changed_.notify_all();
    return std::move(event);
  }
  void Close() {
    const std::lock_guard lock(mutex_);
    is_closed_ = true;
    changed_.notify_all();
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::pair<RealtimeEvent, std::size_t>> events_;
  std::size_t bytes_ = 0;
  bool is_closed_ = false;
};

void WorkThrough(EventQueue& queue, RealtimeSession& session) {
  constexpr std::chrono::milliseconds kAtOnce(0), kTick(50);
  try {
    while (true) {
      std::optional<RealtimeEvent> event = queue.Pop(kAtOnce);
      if (!event) session.Glance();
      if (event || (event = queue.Pop(kTick))) session.Handle(*event);
    }
  } catch (const Refusal& refusal) {
    session.Refuse(refusal);
  } catch (const Gone&) {
    throw;
  } catch (const Cancelled&) {
    throw;
  } catch (const std::exception& error) {
    session.Refuse({kServerFault, error.what()});
  }
}

void RunStream(Connection& client, WebSocket& socket, RealtimeSession& session) {
  EventQueue queue;
  std::thread worker([&] {
    try {
      client.call().Run([&] { WorkThrough(queue, session); });
      socket.Close();
    } catch (const std::exception&) {
      client.Drop();
    }
    queue.Close();
  });
  try {
    while (true) {
      const std::string text = socket.Read();
      RealtimeEvent event = RealtimeEvent::Parse(text);
      event.type == RealtimeEvent::Type::kPing ? session.Pong()
                                               : queue.Push(std::move(event), text.size());
    }
  } catch (const std::exception&) {
    client.CancelWork();
    queue.Close();
  }
  worker.join();
}

/// One of kMostStreams, for as long as it is held.
std::shared_ptr<void> TakeStreamPlace() {
  static std::atomic<int> taken{0};
  const bool is_full = ++taken > kMostStreams;
  std::shared_ptr<void> place(nullptr, [](void*) { --taken; });
  if (is_full) throw Refusal(kTooMany, "too many streams are open; close one, and try again");
  return place;
}

}  // namespace

HttpReply OpenRealtime(const HttpRequest& request, Person& person, bool for_page) {
  WebSocket::RequireHandshake(request);
  const std::shared_ptr<void> place = TakeStreamPlace();
  person.recognition.RequireReady();
  HttpReply reply;
  reply.upgrade = [&person, for_page, place, headers = request.headers](Connection& client,
                                                                        const auto& readmit) {
    WebSocket socket(client, headers, kLargestUpload);
    RealtimeSession session(person, for_page, readmit,
                            [&](const Json& event) { socket.Write(JsonText(event)); });
    RunStream(client, socket, session);
  };
  return reply;
}

}  // namespace meant::serve
