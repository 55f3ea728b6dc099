#include <algorithm>

#include "meant/api/adapters.h"
#include "meant/base/encoding.h"
#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"

namespace meant {

void ListenerReporter::Note(const std::string& message) {
  const std::lock_guard lock(mutex_);
  if (listener_.on_note) listener_.on_note(message);
}

void ListenerReporter::Progress(const std::string& task, int done, int total) {
  const std::lock_guard lock(mutex_);
  if (listener_.on_progress) listener_.on_progress(task, done, total);
}

std::vector<std::string> Tokens(const std::string& text) {
  std::string line = text;
  std::replace(line.begin(), line.end(), '\n', ' ');
  std::replace(line.begin(), line.end(), '\r', ' ');
  return SplitWords(CleanLine(line));
}

std::optional<float> CheckedLambda(std::optional<double> lambda) {
  if (lambda && !(0 <= *lambda && *lambda <= 1)) throw Error("si_weight must be from 0 to 1");
  return lambda;
}

inline namespace v1 {

std::string LibraryVersion() { return MEANT_VERSION; }

void LimitThreads(int count) {
  if (count < 0) throw Error("the number of threads cannot be negative");
  SetJobs(count);
}

}  // namespace v1
}  // namespace meant
