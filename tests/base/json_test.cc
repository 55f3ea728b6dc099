#include "meant/base/digest.h"
#include "meant/base/json_document.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant {
namespace {

TEST(JsonDocument, ReadsNestedValuesAsPythonWritesThem) {
  const JsonDocument file(
      "\xEF\xBB\xBF{\"a\": [1, {\"b\": [[]]}, -2.5e1],\r\n\"c\": null, \"d\": 1, "
      "\"d\": true, \"e\": NaN, \"f\": \"\\u00e9\\ud83d\\ude00\\n\\\\\"}",
      "x");
  const std::vector<JsonValue> items = file.root()["a"].Items();
  ASSERT_EQ(items.size(), 3U);
  EXPECT_EQ(items[0].Int(0, 1), 1);
  EXPECT_TRUE(items[1]["b"].Items().at(0).is_unset());
  EXPECT_EQ(items[2].Number(), -25);
  EXPECT_FALSE(file.root().Find("b") || file.root().Find("c"));
  EXPECT_TRUE(file.root()["d"].Bool());
  EXPECT_EQ(file.root()["f"].String(), "é😀\n\\");
  EXPECT_ERROR(file.root()["e"].Number(), "x:1: \"e\" is missing");
  EXPECT_ERROR(file.root()["d"].Number(), "x:2: expected a number, but found true");
  EXPECT_ERROR(items[0].Int(2, 5), "x:1: expected a whole number from 2 to 5");
}

TEST(JsonDocument, NamesTheLineOfWhatIsNotJson) {
  for (const char* text : {"{", "[1,]", "{\"a\" 1}", "{a: 1}", "\"a", "\"\\x\"", "\"\\u12\"",
                           "\"\\", "nul", "1 2", "[1}", "\"\t\"", "1.2.3"}) {
    EXPECT_ERROR(JsonDocument(std::string("\n\n") + text, "x"), "x:3: not JSON") << text;
  }
  EXPECT_ERROR(JsonDocument(std::string(100000, '['), "x"), "x:1: not JSON");
  EXPECT_ERROR(JsonDocument("/dev/zero"), "larger than JSON's limit");
}

TEST(JsonDocument, NamesTheLineOfAnItem) {
  const JsonDocument file("{\"b\": [[0],\n[1,\n2\n]],\n\"a\": [[0], [1, 2]]}", "x");
  EXPECT_ERROR(file.root()["b"].Items()[1].Items()[1].String(), "x:3: expected a string");
  EXPECT_ERROR(file.root()["b"].Items()[1].String(), "x:2: expected a string");
  EXPECT_ERROR(file.root()["a"].Items()[1].Items()[1].String(), "x:5: expected a string");
}

TEST(Digest, GivesTheExamplesOfFips180) {
  const testing::TemporaryFolder folder;
  EXPECT_EQ(Digest().Add("a").Add("bc").Finish(),
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  EXPECT_EQ(
      Digest(Digest::Kind::kSha1).AddFile(folder.Write("a", std::string(1000000, 'a'))).Finish(),
      "34aa973cd4c4daa4f61eeb2bdbad27316534016f");
}

}  // namespace
}  // namespace meant
