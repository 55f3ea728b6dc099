#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>
#include <vector>

#include "meant/base/files.h"

namespace meant {

/// A file with no name in $TMPDIR, open for reading and writing, which vanishes when it is closed.
Descriptor MakeScratchFile();

/// The same, but in memory, and holding `bytes` from its start. `name` is for messages.
Descriptor FileInMemory(std::string_view bytes, const std::string& name);
/// A path at which this process can open the file again.
std::string PathOf(const Descriptor& file);

/// Another program whose output we read. No shell is involved. It is killed if it is abandoned.
class ChildProcess {
 public:
  /// The program is looked for on the PATH. With no `input`, its standard input is empty.
  ChildProcess(std::vector<std::string> arguments, const Descriptor& input);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// False if the program is not installed.
  bool started() const { return started_; }
  /// A pipe from its standard output.
  const Descriptor& output() const { return output_; }
  /// Closes the pipe and waits. Returns whether the program succeeded. Call it once.
  bool Wait();
  /// The last line that it wrote to its standard error, or "".
  std::string LastMessage() const;

 private:
  bool started_ = false;
  pid_t id_ = 0;
  Descriptor output_;
  Descriptor messages_;
};

}  // namespace meant
