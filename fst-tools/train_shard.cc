
#include "command.h"
#include "meant/base/text.h"
#include "meant/train/cluster.h"

namespace meant::cli {
namespace {

int RunTrainShard(Flags& flags, Reporter& /*reporter*/) {
  bool allow_commands = false;
  const std::vector<std::string> operands =
      flags.Switch("allow-commands", &allow_commands, "run the commands that were in wav.scp")
          .Parse(2, 2);
  const int index = ParseExactly<int>(operands[1]).value_or(-1);
  if (index < 0) throw UsageError("INDEX is a shard's number, from 0");
  WorkOnShard(operands[0], index, allow_commands);
  return 0;
}

const Registration kTrainShardCommand(
    {"train-shard", Command::Group::kStep, "Do one shard's part of a pass; train --cmd calls it",
     "FOLDER INDEX", "meant train-shard english.model.shards-Ab12Cd 0", RunTrainShard});

}  // namespace
}  // namespace meant::cli
