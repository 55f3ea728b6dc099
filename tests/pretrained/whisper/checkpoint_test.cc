#include "meant/pretrained/checkpoint.h"

#include <array>
#include <cmath>
#include <filesystem>

#include "meant/base/digest.h"
#include "meant/base/files.h"
#include "meant/pretrained/hub/adapted_model.h"
#include "meant/pretrained/whisper/assembly.h"
#include "support/environment.h"
#include "support/files.h"
#include "support/messages.h"
#include "support/whisper.h"

namespace meant::testing {
namespace {

namespace fs = std::filesystem;
using namespace ::testing;
constexpr int kEnd = RandomCheckpoint::kEnd;

class ModelFolder : public Test {
 protected:
  ModelFolder() { environment_.MoveHome(scratch_.Path("home")); }

  std::string Path(const std::string& name = "") const { return scratch_.Path("model/" + name); }
  WhisperConfig Config() const { return ReadWhisperConfig(Path()); }
  Checkpoint Open() const {
    FamilyOf(Path());
    return whisper::OpenCheckpoint(Path(), Config());
  }
  std::string Hash() const { return FindPretrained(Path()).hash; }
  void Replace(const std::string& name, const std::string& from, const std::string& to) const {
    std::string text = ReadFile(Path(name));
    WriteFileAtomically(Path(name), text.replace(text.find(from), from.size(), to));
  }

  TemporaryFolder scratch_;
  ScopedEnvironment environment_;
  RandomCheckpoint model_;
};

TEST_F(ModelFolder, GivesBackTheTensorsOfAnyTypeInAnyNumberOfShards) {
  model_.sizes.mel_bands = 128;
  for (const auto& [type, error] : {std::pair(StoredType::kF32, 0.0F),
                                    {StoredType::kF16, 0x1p-11F},
                                    {StoredType::kBf16, 0x1p-8F}}) {
    fs::remove_all(Path());
    model_.type = type;
    const std::map<std::string, Matrix> written = model_.Write(Path());
    const Checkpoint checkpoint = Open();
    EXPECT_EQ(checkpoint.AreTied(kTokenEmbeddings, kOutputWeights), model_.tied);
    for (const auto& [name, expected] : written) {
      const Matrix read = checkpoint.ReadMatrix(name);
      ASSERT_THAT(std::pair(read.rows(), read.cols()), Pair(expected.rows(), expected.cols()));
      for (std::size_t i = 0; i < read.size(); i += 7) {
        ASSERT_NEAR(read.data()[i], expected.data()[i], error * (std::abs(read.data()[i]) + 1e-4));
      }
    }
    std::vector<float> rows(2 * model_.sizes.width);
    checkpoint.ReadRows(kOutputWeights, 5, rows);
    EXPECT_EQ(rows.back(), checkpoint.ReadMatrix(kOutputWeights)(6, model_.sizes.width - 1));
    model_.shards += 2;
    model_.tied = !model_.tied;
  }
}

TEST_F(ModelFolder, TakesTheSearchFromGenerationConfigAndElseFromTheOtherFiles) {
  model_.Write(Path());
  WhisperConfig config = Config();
  EXPECT_THAT(config.prefix, ElementsAre(kEnd + 1, kEnd + 2, kEnd + 5, kEnd + 9));
  EXPECT_THAT(config.suppressed, ElementsAre('#', '(', kEnd + 1));
  EXPECT_THAT(config.alignment_heads, ElementsAre(FieldsAre(1, 0)));

  fs::remove(Path("generation_config.json"));
  config = Config();
  EXPECT_THAT(config.prefix, ElementsAre(kEnd + 1, kEnd + 2, kEnd + 5, kEnd + 9));
  EXPECT_THAT(config.special, FieldsAre(kEnd, kEnd + 1, kEnd + 7, kEnd + 8, kEnd + 9));
  EXPECT_THAT(config.suppressed, ElementsAre('#'));
  EXPECT_THAT(config.alignment_heads, AllOf(SizeIs(4), Each(FieldsAre(1, _))));
}

TEST_F(ModelFolder, GivesAnEnglishModelNoLanguageAndNoTask) {
  model_.multilingual = false;
  model_.Write(Path());
  EXPECT_THAT(Config().prefix, ElementsAre(kEnd + 1, kEnd + 9));

  // With nothing to say so, GPT-2's vocabulary tells.
  Replace("config.json", "\"vocab_size\": 280", "\"vocab_size\": 51864");
  WriteFileAtomically(Path("generation_config.json"), R"({"eos_token_id": [50256],
      "decoder_start_token_id": 50257, "prev_sot_token_id": 50360, "no_timestamps_token_id": 50362,
      "alignment_heads": [[25, 6]]})");
  EXPECT_THAT(ReadWhisperConfig(Path()).prefix, ElementsAre(50257, 50362));
  EXPECT_THAT(ReadWhisperConfig(Path()).alignment_heads, SizeIs(4));
}

TEST_F(ModelFolder, SaysWhatAForeignFolderIs) {
  const std::map<std::string, std::string> cases = {
      {"model.bin", "model.bin: is a CTranslate2 model"},
      {"ggml-small.bin", "ggml-small.bin: is a ggml model"},
      {"pytorch_model.bin", "pytorch_model.bin: is a PyTorch pickle"},
      {"adapter_config.json", "belongs to a PEFT adapter"},
      {"notes.txt", "has no config.json"}};
  for (const auto& [name, message] : cases) {
    WriteFileAtomically(Path(name), "");
    EXPECT_ERROR(Open(), message);
    fs::remove(Path(name));
  }
  model_.Write(Path());
  EXPECT_ERROR(Checkpoint(Path("model.safetensors")), "whole folder is needed");
  WriteFileAtomically(Path("model.safetensors"), "version https://git-lfs.github.com/spec/v1\n");
  EXPECT_ERROR(Open(), "model.safetensors: is a Git LFS pointer");
}

TEST_F(ModelFolder, RefusesAConfigurationThatIsNotThatOfTheWeights) {
  model_.shards = 2;
  model_.Write(Path());
  const std::vector<std::array<std::string, 3>> cases = {
      {"\"whisper\"", "\"wav2vec2\"", "\"wav2vec2\", not \"whisper\""},
      {"\"d_model\": 32", "\"d_model\": 64", "but config.json calls for [448, 64]"},
      {"\"d_model\": 32", "\"d_model\": 33", "the heads do not divide"},
      {"\"d_model\": 32", "\"d_model\": 2000000000", "config.json:7: expected a whole number"},
      {"\"encoder_layers\": 2", "\"encoder_layers\": 3", "is missing, though config.json"},
      {"\"encoder_layers\": 2", "\"encoder_layers\": 1", "has no place in the network"},
      {"\"tie_word_embeddings\": true", "\"tie_word_embeddings\": false",
       "\"proj_out.weight\" is missing"}};
  for (const auto& [from, to, message] : cases) {
    Replace("config.json", from, to);
    EXPECT_ERROR(Open(), message);
    Replace("config.json", to, from);
  }
  fs::remove(Path("model-1.safetensors"));
  EXPECT_ERROR(Open(), "model-1.safetensors: is missing, though the index names it");
}

TEST_F(ModelFolder, RemembersAHashOnlyWhileTheFileIsLeftAlone) {
  const std::string weights = Path("model.safetensors");
  const auto long_ago = fs::file_time_type::clock::now() - std::chrono::hours(1);
  model_.Write(Path());
  fs::last_write_time(weights, long_ago);
  const Checkpoint first = Open();
  EXPECT_EQ(Hash(), Digest().Add(ReadFile(weights)).Finish());
  const std::string planted(64, 'f');
  WriteFileAtomically(fs::directory_iterator(scratch_.Path("home/.cache/meant/hashes"))->path(),
                      planted);
  EXPECT_EQ(Hash(), planted);
  EXPECT_EQ(Open().fingerprint(), first.fingerprint());

  model_.seed = 2;
  model_.Write(Path());
  fs::last_write_time(weights, long_ago);
  EXPECT_EQ(Hash(), Digest().Add(ReadFile(weights)).Finish());
  EXPECT_NE(Open().fingerprint(), first.fingerprint());
}

TEST_F(ModelFolder, IsFoundInTheCacheByNameRevisionOrPath) {
  const std::string commit(40, 'c'), hash(64, 'd');
  const std::string repository =
      scratch_.Path("home/.cache/huggingface/hub/models--openai--whisper-x");
  const std::string snapshot = repository + "/snapshots/" + commit;
  model_.Write(snapshot);
  WriteFileAtomically(repository + "/refs/main", commit);
  fs::create_directory(repository + "/blobs");
  fs::rename(snapshot + "/model.safetensors", repository + "/blobs/" + hash);
  EXPECT_THROW(FindPretrained("whisper-x"), NotFetchedError);

  fs::create_symlink("../../blobs/" + hash, snapshot + "/model.safetensors");
  const auto is_it = FieldsAre(EndsWith(commit), "openai/whisper-x", commit, hash);
  EXPECT_THAT(FindPretrained("whisper-x"), is_it);
  EXPECT_THAT(FindPretrained("openai/whisper-x", commit), is_it);
  EXPECT_THAT(FindPretrained(snapshot + "/"), is_it);
  EXPECT_EQ(NotFetchedError("a/b", "main").command(), "meant fetch a/b");
  EXPECT_ERROR(FindPretrained("whisper-x", "v2"),
               "run: meant fetch openai/whisper-x --revision v2");
  EXPECT_ERROR(FindPretrained("whisper-x", "../main"), "is not the name of a branch");
  EXPECT_ERROR(FindPretrained("./absent"), "./absent: there is no such folder");

  model_.Write(scratch_.Path("whisper-x"));
  const fs::path before = fs::current_path();
  fs::current_path(scratch_.Path());
  EXPECT_THAT(FindPretrained("whisper-x"),
              FieldsAre(fs::canonical("whisper-x").string(), "", "", Ne(hash)));
  fs::current_path(before);
}

TEST(HubCache, FollowsHuggingFacesVariablesInTheirOrder) {
  ScopedEnvironment environment;
  environment.MoveHome("/home");
  EXPECT_EQ(HubCache(), "/home/.cache/huggingface/hub");
  environment.Set("XDG_CACHE_HOME", "/xdg");
  EXPECT_EQ(HubCache(), "/xdg/huggingface/hub");
  environment.Set("HF_HOME", "~/hf");
  EXPECT_EQ(HubCache(), "/home/hf/hub");
  environment.Set("HUGGINGFACE_HUB_CACHE", "/older");
  EXPECT_EQ(HubCache(), "/older");
  environment.Set("HF_HUB_CACHE", "/newer");
  EXPECT_EQ(HubCache(), "/newer");
}

TEST(CheckpointOfWhisperTiny, HasThePublishedSizesAndTokens) {
  MEANT_SKIP_WITHOUT_WHISPER_TINY();
  const WhisperConfig config = ReadWhisperConfig(WhisperTiny());
  const Checkpoint tiny(WhisperTiny());
  EXPECT_THAT(config.sizes,
              FieldsAre(80, 384, 51865, FieldsAre(4, 6, 1536, 1500), FieldsAre(4, 6, 1536, 448)));
  EXPECT_THAT(config.special, FieldsAre(50257, 50258, 50361, 50362, 50363));
  EXPECT_THAT(config.prefix, ElementsAre(50258, 50259, 50359, 50363));
  EXPECT_THAT(config.suppressed_at_start, ElementsAre(220, 50257));
  EXPECT_NEAR(tiny.ReadMatrix("encoder.embed_positions.weight")(2, 0), std::sin(2), 1e-3);
  EXPECT_EQ(FindPretrained(WhisperTiny()).hash,
            Digest().AddFile(WhisperTiny() + "/model.safetensors").Finish());
}

}  // namespace
}  // namespace meant::testing
