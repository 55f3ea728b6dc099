// Training on many machines, which share nothing but a folder. Starting, watching and retrying the
// tasks is left to another program; see docs/cluster.md.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/hmm/train/workers.h"

namespace meant {

struct ClusterOptions {
  /// Called as `RUNNER COUNT WORKER... FOLDER`. It runs `WORKER... FOLDER INDEX` for each index
  /// from 0 to COUNT - 1, and succeeds if they all have. What it prints is reported, and so is its
  /// last line of standard error if it fails.
  std::string runner;
  /// A command that calls WorkOnShard.
  std::vector<std::string> worker;
  /// The start of the shared folder's path. The folder lasts as long as the workers.
  std::string folder_prefix;
};

/// `reporter` must outlive them.
std::unique_ptr<Workers> MakeClusterWorkers(const ClusterOptions& options, Reporter& reporter);

/// Does the folder's present task on one shard. It may be killed at any point and run again.
/// A recording that is a shell command is an InputError without `allow_commands`.
void WorkOnShard(const std::string& folder, int index, bool allow_commands);

}  // namespace meant
