#include "command.h"
#include "hand_over.h"
#include "meant/pretrained/hub/cache.h"
#include "meant/pretrained/hub/model_sets.h"

namespace meant::cli {
namespace {

int RunFetch(Flags& flags, Reporter& /*reporter*/) {
  std::string revision = kDefaultRevision;
  const std::vector<std::string> names =
      flags.Optional("revision", "R", &revision, "the branch, tag or commit to download")
          .Parse(0, 1);
  HandOver("meant-fetch", {names.empty() ? kDefaultPretrained : names.front(), revision});
}

const Registration kFetchCommand(
    {"fetch", Command::Group::kMainJob,
     "Download pretrained models, by default whisper-small, and print their folders",
     "[auto | parakeet|whisper-small|whisper-tiny|OWNER/NAME[,...]] [--revision R]",
     "meant fetch auto", RunFetch});

}  // namespace
}  // namespace meant::cli
