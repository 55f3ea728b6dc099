#include <filesystem>

#include "fuzz/targets.h"
#include "meant/base/files.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant::testing {
namespace {

// A seed that is refused would leave the fuzzer stuck at the first check.
TEST(FuzzTargets, AcceptTheirSeeds) {
  for (const auto& entry : FuzzTargets()) {
    const Inputs seeds = entry.second.seeds();
    EXPECT_FALSE(seeds.empty()) << entry.first;
    for (std::size_t i = 0; i < seeds.size(); ++i) {
      EXPECT_EQ(ErrorOf([&] { entry.second.read(seeds[i]); }), "(no error)")
          << entry.first << ", seed " << i;
    }
  }
}

// Each input in findings/TARGET once crashed, hung or took much memory. Its name says how it must
// end now.
TEST(FuzzTargets, RefuseOrAcceptTheirFindings) {
  namespace fs = std::filesystem;
  for (const auto& file : fs::recursive_directory_iterator(SourcePath("tests/fuzz/findings"))) {
    if (file.is_directory()) continue;
    SCOPED_TRACE(file.path());
    const FuzzTarget& target = FuzzTargets().at(file.path().parent_path().filename());
    const std::string error = ErrorOf([&] { target.read(ReadFile(file.path())); });
    EXPECT_EQ(file.path().extension(), error == "(no error)" ? ".accepted" : ".refused") << error;
  }
}

}  // namespace
}  // namespace meant::testing
