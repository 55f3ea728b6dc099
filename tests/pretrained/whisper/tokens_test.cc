#include "meant/pretrained/tokeniser.h"

#include "meant/base/files.h"
#include "meant/base/random.h"
#include "meant/base/text.h"
#include "support/files.h"
#include "support/messages.h"
#include "support/whisper.h"

namespace meant::testing {
namespace {

using ::testing::ElementsAre;

TEST(SplitIntoPieces, CutsAsGpt2Does) {
  EXPECT_THAT(
      SplitIntoPieces("I'll  go 2nd?!\n\nDON'T  "),
      ElementsAre("I", "'ll", " ", " go", " 2", "nd", "?!", "\n", "\n", "DON", "'", "T", "  "));
}

TEST(Tokeniser, ReadsEitherKindOfFile) {
  for (const bool tokenizer_json : {true, false}) {
    const TemporaryFolder folder;
    RandomCheckpoint model;
    model.tokenizer_json = tokenizer_json;
    model.Write(folder.Path());
    const Tokeniser tokeniser(folder.Path());
    EXPECT_THAT(tokeniser.Encode("he the tlllé"), ElementsAre(257, 258, 256, 259, 'l', 0xC3, 0xA9));
    EXPECT_EQ(tokeniser.FindSpecial("<|en|>"), RandomCheckpoint::kEnd + 2);
    EXPECT_EQ(tokeniser.Encode("<|en|>").size(), 6U);
    EXPECT_EQ(
        tokeniser.Decode(std::vector{258, 0xC3, RandomCheckpoint::kEnd, 0xA9, -1, 9999, 0xC3}),
        " theé\uFFFD");
  }
}

TEST(Tokeniser, NamesTheLineOfABadMerge) {
  const TemporaryFolder folder;
  RandomCheckpoint model;
  model.tokenizer_json = false;
  model.Write(folder.Path());
  folder.Write("merges.txt", "#version: 0.2\r\nh e\r\nq q\r\n");
  EXPECT_ERROR(Tokeniser(folder.Path()), "merges.txt:3: a merge must be");

  folder.Write("tokenizer.json", R"({"added_tokens": [{"id": 270, "content": "[UH] "}],
      "model": {"merges": [["l", "l"]], "vocab": )" +
                                     ReadFile(folder.Path("vocab.json")) + "}}");
  EXPECT_THAT(Tokeniser(folder.Path()).Encode("hell"), ElementsAre('h', 'e', 259));
  EXPECT_EQ(Tokeniser(folder.Path()).Bytes(270), "[UH] ");
}

TEST(Tokeniser, RefusesAnotherKindOfVocabulary) {
  const TemporaryFolder folder;
  EXPECT_ERROR(Tokeniser(folder.Path()), "has neither tokenizer.json nor");
  const auto encode_with = [&](const std::string& model) {
    folder.Write("tokenizer.json", "{\"model\": " + model + "}");
    Tokeniser(folder.Path()).Encode("a");
  };
  EXPECT_ERROR(encode_with(R"({"type": "Unigram"})"), "not BPE");
  EXPECT_ERROR(encode_with(R"({"vocab": {"▁a": 0}})"), "not a byte-level token");
  EXPECT_ERROR(encode_with(R"({"vocab": {"a": 0, "b": 0}})"), "two tokens have the number 0");
  EXPECT_ERROR(encode_with(R"({"vocab": {"a": 2000000000}})"), "expected a whole number");
  EXPECT_ERROR(encode_with(R"({"vocab": {"a": 0}})"), "no token for the byte 0");
}

TEST(TokeniserOfWhisperTiny, EncodesAsTransformersDoes) {
  MEANT_SKIP_WITHOUT_WHISPER_TINY();
  const Tokeniser tokeniser(WhisperTiny());
  const JsonDocument references(SourcePath("tests/pretrained/whisper/stored/tokens.json"));
  ASSERT_FALSE(references.root().is_unset());
  for (const JsonValue& one : references.root().Items()) {
    std::vector<int> tokens;
    for (const JsonValue& token : one["tokens"].Items())
      tokens.push_back(token.Int(0, kMostTokens));
    EXPECT_EQ(tokeniser.Encode(one["text"].String()), tokens);
    EXPECT_EQ(tokeniser.Decode(tokens), one["text"].String());
  }
}

TEST(TokeniserOfWhisperTiny, DecodesAnyTokensToUtf8ThatSurvivesEncoding) {
  MEANT_SKIP_WITHOUT_WHISPER_TINY();
  const Tokeniser tokeniser(WhisperTiny());
  Random random(1);
  std::vector<int> tokens(5000);
  for (int& token : tokens) token = random.Below(random.Below(2) == 0 ? 256 : 52000);
  const std::string text = tokeniser.Decode(tokens);
  EXPECT_TRUE(IsUtf8(text));
  EXPECT_TRUE(tokeniser.Decode(tokeniser.Encode(text)) == text);
}

}  // namespace
}  // namespace meant::testing
