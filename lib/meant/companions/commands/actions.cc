#include "meant/companions/commands/actions.h"

#include <algorithm>
#include <utility>

#include "meant/base/process.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/companions/commands/command_templates.h"

namespace meant {

Actions::Actions(const std::string& path, Reporter& reporter) : reporter_(reporter) {
  if (path.empty()) return;
  for (TextReader in(path); in.Next();) {
    const std::string_view line = in.line();
    if (StartsWith(line, "#")) continue;
    const std::size_t sign = line.find('=');
    const std::string_view command = Trim(line.substr(0, sign));
    if (sign == line.npos || CommandKey(command).empty() || Trim(line.substr(sign + 1)).empty())
      in.Fail("expected a command, = and what to run for it");
    Action action{Join(SplitWords(command.substr(0, command.find_last_not_of('?') + 1)), " "),
                  std::string(Trim(line.substr(sign + 1))), EndsWith(command, "?"), in.Where()};
    if (const Action* earlier = For(action.command))
      in.Fail(Quoted(action.command) + " has an action already, at " + earlier->origin);
    actions_.push_back(std::move(action));
  }
}

const Actions::Action* Actions::For(const std::string& command) const {
  const auto found = std::find_if(actions_.begin(), actions_.end(), [&](const Action& each) {
    return CommandKey(each.command) == CommandKey(command);
  });
  return found == actions_.end() ? nullptr : &*found;
}

bool Actions::IsAsking(double seconds) const {
  constexpr double kAnswerSeconds = 30;
  return asked_ != nullptr && seconds <= asked_seconds_ + kAnswerSeconds;
}

Actions::Outcome Actions::Hear(const std::string& words, double seconds, const std::string& yes) {
  const bool is_agreed =
      IsAsking(seconds) && CommandKey(words) == CommandKey(yes.empty() ? asked_->command : yes);
  const Action* action = is_agreed ? asked_ : For(words);
  asked_ = nullptr;
  if (action == nullptr) return Outcome::kNone;
  if (action->asks && !is_agreed) {
    asked_ = action;
    asked_seconds_ = seconds;
    return Outcome::kAsking;
  }
  Start(*action);
  return Outcome::kRunning;
}

void Actions::Start(const Action& action) {
  running_.remove_if([&](std::future<bool>& each) {
    const bool has_ended = each.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    has_failed_ |= has_ended && !each.get();
    return has_ended;
  });
  running_.push_back(std::async(std::launch::async, [&reporter = reporter_, action] {
    // What it prints must not be taken for a command that was heard.
    ChildProcess shell({"sh", "-c", "exec >&2; " + action.script}, Descriptor());
    if (shell.Wait()) return true;
    const std::string cause = shell.LastMessage();
    reporter.Note(action.origin + ": the action for " + Quoted(action.command) + " failed" +
                  (cause.empty() ? "" : ": " + cause));
    return false;
  }));
}

bool Actions::Wait() {
  for (std::future<bool>& each : std::exchange(running_, {})) has_failed_ |= !each.get();
  return !has_failed_;
}

}  // namespace meant
