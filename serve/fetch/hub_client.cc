#include "hub_client.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "meant/base/text.h"

namespace meant::fetch {
namespace {

constexpr int kPartialContent = 206;
constexpr int kUnauthorised = 401;
constexpr int kForbidden = 403;
constexpr int kNotFound = 404;
constexpr int kTimedOut = 408;
constexpr int kTooManyRequests = 429;

/// The hub has said when to come back.
class Busy : public PassingError {
 public:
  Busy(const std::string& hub, std::int64_t its_seconds)
      : PassingError(hub + " is busy, and asks for a pause of " + Counted(its_seconds, "second")),
        seconds(its_seconds) {}

  std::int64_t seconds;
};

/// Asks one address after another, until a reply has no redirect or `is_enough`.
template <typename Ask, typename IsEnough>
Reply FollowRedirects(std::string address, const Ask& ask, const IsEnough& is_enough) {
  constexpr int kMostRedirects = 10;
  for (int count = 0; count <= kMostRedirects; ++count) {
    Reply reply = ask(address);
    if (reply.redirect.empty() || is_enough(reply)) return reply;
    if (StartsWith(OriginOf(address), "https:") &&
        !StartsWith(OriginOf(reply.redirect), "https:")) {
      throw Error(OriginOf(address) + " redirects to an address that is not encrypted");
    }
    address = reply.redirect;
  }
  throw Error(OriginOf(address) + " redirects without end");
}

std::string WithoutQuotes(std::string tag) {
  if (StartsWith(tag, "W/")) tag.erase(0, 2);
  tag.erase(std::remove(tag.begin(), tag.end(), '"'), tag.end());
  return tag;
}

/// -1 for what is not a believable size.
std::int64_t ParseSize(const std::string& text) {
  constexpr std::size_t kMostDigits = 15;
  return IsDigits(text) && text.size() <= kMostDigits ? std::stoll(text) : -1;
}

/// By Retry-After, or else by a header such as `RateLimit: "resolvers";r=0;t=55`. 0 with neither.
std::int64_t SecondsToWait(const Reply& reply) {
  if (reply.retry_after_seconds > 0) return reply.retry_after_seconds;
  const std::string limit = reply.Header("ratelimit");
  const std::size_t mark = limit.find(";t=");
  if (reply.status != kTooManyRequests || mark == std::string::npos) return 0;
  const std::string rest = limit.substr(mark + 3);
  return std::max<std::int64_t>(ParseSize(rest.substr(0, rest.find_first_of(";, "))), 0);
}

/// The hub does not let a stranger tell a private repository from a misspelt one.
bool IsDenial(const Reply& reply) {
  return reply.status == kUnauthorised || reply.status == kForbidden ||
         reply.Header("x-error-code") == "RepoNotFound";
}

bool NamesFault(const Reply& reply) {
  const std::string code = reply.Header("x-error-code");
  return code == "RepoNotFound" || code == "RevisionNotFound";
}

}  // namespace

Digest RemoteFile::StartDigest() const {
  if (hash.size() == kSha256Digits) return Digest();
  Digest digest(Digest::Kind::kSha1);
  digest.Add("blob " + std::to_string(size) + '\0');
  return digest;
}

HubClient::HubClient(std::string repository, const Settings& settings, Watcher& watcher)
    : repository_(std::move(repository)),
      settings_(settings),
      watcher_(watcher),
      http_(settings, watcher) {}

std::string HubClient::AddressOf(const std::string& revision, const std::string& name) const {
  std::string address = settings_.endpoint + "/" + repository_ + "/resolve/";
  for (const char letter : revision) address += letter == '/' ? "%2F" : std::string(1, letter);
  return address + "/" + name;
}

void HubClient::Persist(const std::function<void(const std::function<void()>&)>& attempt) {
  // The hub counts requests in windows of five minutes.
  constexpr std::int64_t kLongestPauseSeconds = 600;
  for (int failures = 0;; ++failures) {
    try {
      return attempt([&] { failures = 0; });
    } catch (const Busy& busy) {
      if (failures >= settings_.retries || busy.seconds > kLongestPauseSeconds) throw;
      watcher_.Note(busy.what() + std::string("; waiting"));
      watcher_.Wait(static_cast<double>(busy.seconds));
    } catch (const PassingError& error) {
      // A computer that is offline is told so at once.
      const bool is_offline =
          dynamic_cast<const Unreachable*>(&error) != nullptr && !http_.has_had_reply();
      if (failures >= settings_.retries || is_offline) throw;
      if (failures == 0) watcher_.Note(error.what() + std::string("; trying again"));
      watcher_.Wait(std::ldexp(settings_.first_pause_seconds, failures));
    }
  }
}

Reply HubClient::WithTokenIfDenied(const std::function<Reply()>& ask) {
  const Reply reply = ask();
  return IsDenial(reply) && http_.StartSendingToken() ? ask() : reply;
}

void HubClient::RequireSuccess(const Reply& reply, const std::string& revision) const {
  if (reply.status / 100 == 2 || !reply.redirect.empty()) return;
  const std::string code = reply.Header("x-error-code");
  const std::string hub = OriginOf(settings_.endpoint);
  const std::string token_advice =
      settings_.token.empty() ? "set HF_TOKEN" : "check that your token is valid and may read it";
  if (code == "RevisionNotFound")
    throw InputError(repository_, "has no revision " + Quoted(revision));
  if (code == "GatedRepo") {
    throw InputError(repository_, "is gated; accept its terms at " + hub + "/" + repository_ +
                                      ", and " + token_advice);
  }
  if (IsDenial(reply)) {
    throw InputError(repository_, hub +
                                      " has no such model, or will not give it; check the "
                                      "spelling, or if it is private, " +
                                      token_advice);
  }
  const std::string message = hub + " answers with the status " + std::to_string(reply.status);
  if (reply.status / 100 == 5 || reply.status == kTimedOut || reply.status == kTooManyRequests) {
    if (const std::int64_t seconds = SecondsToWait(reply); seconds > 0) throw Busy(hub, seconds);
    throw PassingError(message);
  }
  throw Error(message);
}

std::optional<RemoteFile> HubClient::Describe(const std::string& revision,
                                              const std::string& name) {
  RemoteFile file;
  Reply reply;
  // The hub tells of a large file as it redirects to a store, whose own tags are no hashes.
  const auto ask = [&](const std::string& address) {
    Reply hop = http_.Head(address);
    if (file.commit.empty()) file.commit = hop.Header("x-repo-commit");
    if (file.hash.empty()) file.hash = WithoutQuotes(hop.Header("x-linked-etag"));
    return hop;
  };
  const auto has_size = [](const Reply& hop) { return !hop.Header("x-linked-size").empty(); };
  Persist([&](const auto& /*advanced*/) {
    file = {name, "", "", 0};
    reply = WithTokenIfDenied(
        [&] { return FollowRedirects(AddressOf(revision, name), ask, has_size); });
    if (reply.status != kNotFound || NamesFault(reply)) RequireSuccess(reply, revision);
  });
  if (reply.status == kNotFound) return std::nullopt;

  if (file.hash.empty()) file.hash = WithoutQuotes(reply.Header("etag"));
  file.size = ParseSize(reply.Header(has_size(reply) ? "x-linked-size" : "content-length"));
  if (!IsHash(file.commit, kSha1Digits) || file.size < 0 ||
      !(IsHash(file.hash, kSha256Digits) || IsHash(file.hash, kSha1Digits))) {
    throw Error(OriginOf(settings_.endpoint) + " gives no commit, hash and size for " + name +
                "; it may not be a model hub, or the network may want you to sign in");
  }
  if (IsHash(revision, kSha1Digits) && file.commit != revision) {
    throw Error(OriginOf(settings_.endpoint) + " offers " + name + " of another commit than " +
                revision);
  }
  return file;
}

void HubClient::Download(const RemoteFile& file, std::int64_t first, const Writer& write) {
  std::int64_t next = first;
  std::int64_t furthest = first;
  Persist([&](const auto& advanced) {
    if (next == file.size) return;
    bool started = false;
    const auto receive = [&](const Reply& reply, std::string_view bytes) {
      if (!std::exchange(started, true)) {
        if (reply.status != kPartialContent) {
          next = 0;
        } else if (!StartsWith(reply.Header("content-range"),
                               "bytes " + std::to_string(next) + "-")) {
          throw Error(file.name + ": the server sends another part than was asked for");
        }
      }
      const std::int64_t end = next + static_cast<std::int64_t>(bytes.size());
      if (end > file.size) throw Error(file.name + ": the server sends more than it announced");
      write(std::exchange(next, end), bytes);
      if (end > furthest) advanced();
      furthest = std::max(furthest, end);
    };
    // From the hub each time, since the addresses that it redirects to expire.
    const auto ask = [&](const std::string& address) { return http_.Get(address, next, receive); };
    const auto never = [](const Reply& /*hop*/) { return false; };
    const Reply last = WithTokenIfDenied(
        [&] { return FollowRedirects(AddressOf(file.commit, file.name), ask, never); });
    RequireSuccess(last, file.commit);
    if (next < file.size) throw PassingError(file.name + ": the server stopped before the end");
  });
}

}  // namespace meant::fetch
