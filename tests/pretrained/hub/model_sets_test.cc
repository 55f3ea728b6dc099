#include "meant/pretrained/hub/model_sets.h"

#include <gmock/gmock.h>

#include "meant/base/files.h"
#include "meant/pretrained/hub/cache.h"
#include "support/environment.h"
#include "support/files.h"
#include "support/messages.h"
#include "support/whisper.h"

namespace meant::testing {
namespace {

using ::testing::ElementsAre;

TEST(ModelSets, TheStrongestSuitsTheComputer) {
  EXPECT_EQ(SetsThatSuit({8, 15.4}).front().names, "parakeet,whisper-large-v3-turbo");
  EXPECT_EQ(SetsThatSuit({4, 31}).front().names, "parakeet,whisper-small");
  EXPECT_EQ(SetsThatSuit({8, 3.7}).front().names, "parakeet,whisper-small");
  EXPECT_EQ(SetsThatSuit({4, 1.8}).front().names, "whisper-small");
  EXPECT_EQ(SetsThatSuit({1, 0.9}).front().names, "whisper-base");
}

TEST(ModelSets, AreKnownByTheirRepositoriesInAnyOrder) {
  ASSERT_NE(FindSet("parakeet,whisper-small"), nullptr);
  EXPECT_EQ(FindSet("openai/whisper-small,nvidia/parakeet-tdt-0.6b-v3"),
            FindSet("parakeet,whisper-small"));
  EXPECT_EQ(StrongerThan("openai/whisper-tiny"), SetsThatSuit().front().names);
  EXPECT_EQ(StrongerThan("parakeet,whisper-large-v3-turbo"), "");
  EXPECT_EQ(StrongerThan("someone/own-model"), "");
}

TEST(ModelSets, AutoIsTheStrongestOnDisk) {
  const TemporaryFolder folder;
  ScopedEnvironment environment;
  environment.Set("HF_HUB_CACHE", folder.Path("hub"));
  EXPECT_ERROR(SplitModelNames("auto"), "run: meant fetch auto");
  EXPECT_EQ(AutoSet().names, SetsThatSuit().front().names);
  const std::string commit(40, 'a');
  for (const std::string name : {"whisper-tiny", "whisper-base"}) {
    RandomCheckpoint().Write(RepositoryFolder(name).Snapshot(commit));
    folder.Write("hub/models--openai--" + name + "/refs/main", commit);
    EXPECT_THAT(SplitModelNames("auto"), ElementsAre(name));
  }
}

TEST(ModelSets, AListMayHaveSpacesButNoGaps) {
  EXPECT_THAT(SplitModelNames("a, b"), ElementsAre("a", "b"));
  for (const char* list : {"a,", ",a", "a,none", "auto,a"})
    EXPECT_ERROR(SplitModelNames(list), "is not a list of models");
}

}  // namespace
}  // namespace meant::testing
