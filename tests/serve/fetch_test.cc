#include <sys/file.h>

#include <filesystem>
#include <future>

#include "meant/base/parallel.h"
#include "meant/base/process.h"
#include "meant/base/text.h"
#include "meant/common.h"
#include "meant/pretrained/whisper/config.h"
#include "serve/fetch/model_download.h"
#include "serve/fetch/progress_bar.h"
#include "serve/mock_hub.h"
#include "support/environment.h"
#include "support/files.h"
#include "support/messages.h"
#include "support/whisper.h"

namespace meant::fetch {
namespace {

namespace fs = std::filesystem;
using namespace ::testing;
using namespace meant::testing;

const std::string kCommit(40, 'a');
const std::string kWeights = "model.safetensors";

struct Recorder : Watcher {
  void Note(const std::string& message) override { notes += message + '\n'; }
  void Progress(std::int64_t done, std::int64_t total) override {
    readings.emplace_back(done, total);
  }
  bool WantsToStop() override { return stop(); }

  std::string notes;
  std::vector<std::pair<std::int64_t, std::int64_t>> readings;
  std::function<bool()> stop = [] { return false; };
};

class Fetch : public Test {
 protected:
  Fetch() {
    for (const std::string& name : SplitWords(
             "http_proxy https_proxy HTTPS_PROXY all_proxy ALL_PROXY no_proxy NO_PROXY HF_TOKEN "
             "HUGGING_FACE_HUB_TOKEN HF_TOKEN_PATH HF_HUB_DISABLE_IMPLICIT_TOKEN HF_HUB_OFFLINE "
             "TRANSFORMERS_OFFLINE CURL_CA_BUNDLE SSL_CERT_FILE SSL_CERT_DIR REQUESTS_CA_BUNDLE")) {
      environment_.Set(name, std::nullopt);
    }
    environment_.MoveHome(scratch_.Path("home"));
    environment_.Set("HF_ENDPOINT", mock_.hub.address() + "/");
    Publish({}, kCommit);
  }

  void Publish(const RandomCheckpoint& model, const std::string& commit) {
    const TemporaryFolder folder;
    model.Write(folder.Path());
    mock_.Publish(folder.Path(), commit);
  }

  static Settings Impatient() {
    Settings settings = Settings::FromEnvironment();
    settings.first_pause_seconds = 0;
    return settings;
  }

  PretrainedModel Get(const std::string& name = "owner/model", const std::string& revision = "") {
    return ModelDownload(name, revision, Impatient(), watcher_).Run();
  }

  /// The program's last message.
  static std::string RunProgram(bool should_succeed) {
    ChildProcess program({MEANT_FETCH, "owner/model", ""}, Descriptor());
    std::string out(1000, '\0');
    while (ReadSome(program.output(), out.data(), out.size(), "its output") > 0) continue;
    EXPECT_EQ(program.Wait(), should_succeed);
    return program.LastMessage();
  }

  std::string Cached(const std::string& path) const {
    return scratch_.Path("home/.cache/huggingface/hub/models--owner--model/" + path);
  }
  std::string Blob() const { return Cached("blobs/" + mock_.HashOf(kWeights)); }
  std::string Draft() const { return Blob() + ".incomplete"; }

  /// The Range of each request for weights since the last call, or "all".
  std::vector<std::string> Ranges() {
    std::vector<std::string> ranges;
    for (Request& request : mock_.store.TakeRequests()) {
      ranges.push_back(request.headers.emplace("range", "all").first->second);
    }
    return ranges;
  }

  void ExpectWhole() {
    EXPECT_TRUE(ReadFile(FindPretrained("owner/model").folder + "/" + kWeights) ==
                mock_.files[kWeights]);
    EXPECT_FALSE(fs::exists(Draft()));
  }

  void ExpectNothingLooksWhole() {
    EXPECT_FALSE(fs::exists(Blob()));
    EXPECT_THROW(FindPretrained("owner/model"), NotFetchedError);
    EXPECT_THROW(FindPretrained("owner/model", kCommit), NotFetchedError);
  }

  TemporaryFolder scratch_;
  ScopedEnvironment environment_;
  MockHub mock_;
  Recorder watcher_;
};

TEST_F(Fetch, LaysOutOnlyTheNeededFilesAsHuggingFaceDoes) {
  mock_.files["pytorch_model.bin"] = mock_.files["vocab.json"] = "not needed";
  const PretrainedModel model = Get();
  EXPECT_EQ(model.folder, Cached("snapshots/" + kCommit));
  EXPECT_EQ(model.revision, kCommit);
  EXPECT_EQ(model.hash, mock_.HashOf(kWeights));
  EXPECT_EQ(ReadFile(Cached("refs/main")), kCommit);
  std::vector<std::string> names;
  for (const auto& file : fs::directory_iterator(model.folder)) {
    names.push_back(file.path().filename());
    EXPECT_EQ(fs::read_symlink(file), "../../blobs/" + mock_.HashOf(names.back()));
    EXPECT_TRUE(ReadFile(file.path()) == mock_.files[names.back()]);
  }
  EXPECT_THAT(names, UnorderedElementsAre("config.json", "generation_config.json", "tokenizer.json",
                                          kWeights));
}

TEST_F(Fetch, TellsTheSizeBeforeItWritesAndThenItsProgress) {
  std::int64_t total = 0;
  for (const auto& [name, bytes] : mock_.files) total += Size(bytes);
  ModelDownload download("owner/model", "", Impatient(), watcher_);
  EXPECT_EQ(download.missing_bytes(), total);
  EXPECT_FALSE(fs::exists(scratch_.Path("home")));
  download.Run();
  EXPECT_EQ(download.missing_bytes(), 0);
  EXPECT_GT(watcher_.readings.size(), mock_.files.size());
  EXPECT_TRUE(std::is_sorted(watcher_.readings.begin(), watcher_.readings.end()));
  EXPECT_THAT(watcher_.readings.back(), Pair(total, total));
}

TEST_F(Fetch, GetsShardsAndTheOlderTokeniserFiles) {
  RandomCheckpoint model;
  model.shards = 3;
  model.tokenizer_json = model.generation_config = false;
  Publish(model, kCommit);
  EXPECT_EQ(ReadWhisperConfig(Get().folder).special.no_timestamps, RandomCheckpoint::kEnd + 9);
  EXPECT_THAT(Ranges(), SizeIs(3));
}

TEST_F(Fetch, UsesWhatIsThereEvenForANewCommit) {
  Get();
  Ranges();
  mock_.commit = std::string(40, 'b');
  EXPECT_EQ(Get().revision, mock_.commit);
  EXPECT_EQ(FindPretrained("owner/model").revision, mock_.commit);
  EXPECT_THAT(Ranges(), IsEmpty());
}

TEST_F(Fetch, LeavesTheMainBranchAloneForAnotherRevision) {
  Get("owner/model", kCommit);
  EXPECT_FALSE(fs::exists(Cached("refs/main")));
  Get("owner/model", "refs/pr/1");
  EXPECT_EQ(FindPretrained("owner/model", "refs/pr/1").revision, kCommit);
  EXPECT_THROW(FindPretrained("owner/model"), NotFetchedError);
}

TEST_F(Fetch, GivesACommitARefSoThatPruningSparesIt) {
  Get("owner/model", kCommit);
  std::vector<std::string> named;
  for (const auto& file : fs::recursive_directory_iterator(Cached("refs"))) {
    if (file.is_regular_file()) named.push_back(ReadFile(file.path()));
  }
  EXPECT_THAT(named, ElementsAre(kCommit));
}

TEST_F(Fetch, AModelIsFoundAgainByItsRevisionWhereverMainHasGone) {
  const PretrainedModel known = Get("owner/model", kCommit);
  EXPECT_EQ(FindAgain(known, "owner/model").revision, kCommit);
  RandomCheckpoint newer;
  newer.seed = 2;
  Publish(newer, std::string(40, 'b'));
  Get();
  for (const char* place : {"", "owner/model"}) EXPECT_EQ(FindAgain(known, place).hash, known.hash);
  fs::remove_all(known.folder);
  EXPECT_ERROR(FindAgain(known), "meant fetch owner/model --revision " + kCommit);
}

TEST_F(Fetch, KeepsTheOldModelWhenAnUpdateFails) {
  Get();
  RandomCheckpoint newer;
  newer.seed = 2;
  Publish(newer, std::string(40, 'b'));
  mock_.at_store = [](const Request&, Response& response) { response.cut_after = 0; };
  EXPECT_THROW(Get(), PassingError);
  EXPECT_EQ(FindPretrained("owner/model").revision, kCommit);
}

TEST_F(Fetch, ResumesForAsLongAsEachConnectionBringsSomething) {
  mock_.at_store = [](const Request&, Response& response) { response.cut_after = 50000; };
  Get();
  ExpectWhole();
  const std::vector<std::string> ranges = Ranges();
  ASSERT_GT(Size(ranges), Settings().retries + 1);
  EXPECT_EQ(ranges[2], "bytes=100000-");
}

TEST_F(Fetch, ResumesInALaterRun) {
  mock_.at_store = [](const Request&, Response& response) {
    response.cut_after = response.status == 200 ? 1234 : 0;
  };
  EXPECT_THROW(Get(), PassingError);
  ExpectNothingLooksWhole();
  mock_.at_store = nullptr;
  Ranges();
  ModelDownload download("owner/model", "", Impatient(), watcher_);
  EXPECT_EQ(download.missing_bytes(), Size(mock_.files[kWeights]) - 1234);
  download.Run();
  EXPECT_THAT(Ranges(), ElementsAre("bytes=1234-"));
  ExpectWhole();
}

TEST_F(Fetch, StartsAfreshIfTheServerIgnoresTheRangeButNotForEver) {
  std::size_t cut_after = 1000;
  mock_.at_store = [&](const Request&, Response& response) {
    response = {200, {}, mock_.files[kWeights], cut_after};
  };
  EXPECT_THROW(Get(), PassingError);
  cut_after = std::string::npos;
  Ranges();
  Get();
  EXPECT_THAT(Ranges(), ElementsAre("bytes=1000-"));
  ExpectWhole();
}

TEST_F(Fetch, MendsADraftThatIsWrongOrTooLongAndFinishesOneThatIsWhole) {
  const std::string& weights = mock_.files[kWeights];
  const std::vector<std::pair<std::string, std::vector<std::string>>> cases = {
      {"wrong", {"bytes=5-", "all"}}, {weights + "more", {"all"}}, {weights, {}}};
  for (const auto& [draft, ranges] : cases) {
    fs::remove_all(Cached(""));
    WriteFileAtomically(Draft(), draft);
    Get();
    EXPECT_EQ(Ranges(), ranges);
    ExpectWhole();
  }
}

TEST_F(Fetch, ThrowsAwayWhatHasTheWrongHashOrSize) {
  mock_.at_store = [](const Request&, Response& response) { response.body.back() ^= 1; };
  EXPECT_ERROR(Get(), "model.safetensors: what arrived has the wrong hash");
  EXPECT_FALSE(fs::exists(Draft()));
  mock_.at_store = [](const Request&, Response& response) { response.body += "more"; };
  EXPECT_ERROR(Get(), "more than it announced");
  ExpectNothingLooksWhole();
}

TEST_F(Fetch, FindsDamageInTheCacheAndMendsItWhenItCan) {
  Get();
  std::string damaged = mock_.files[kWeights];
  damaged.back() ^= 1;
  WriteFileAtomically(Blob(), damaged);
  environment_.Set("HF_HUB_OFFLINE", "1");
  EXPECT_ERROR(Get(), "model.safetensors: is damaged");
  environment_.Set("HF_HUB_OFFLINE", "0");
  Get();
  EXPECT_THAT(watcher_.notes, HasSubstr("was damaged"));
  ExpectWhole();
}

TEST_F(Fetch, AsksNothingWhenOffline) {
  environment_.Set("HF_HUB_OFFLINE", "Yes");
  EXPECT_ERROR(Get(), "HF_HUB_OFFLINE forbids");
  EXPECT_THAT(mock_.hub.TakeRequests(), IsEmpty());
  environment_.Set("HF_HUB_OFFLINE", std::nullopt);
  Get();
  mock_.hub.TakeRequests();
  environment_.Set("HF_HUB_OFFLINE", "ON");
  EXPECT_EQ(Get().revision, kCommit);
  EXPECT_THAT(mock_.hub.TakeRequests(), IsEmpty());
}

TEST_F(Fetch, WaitsOutABusyHubUnlessThereIsACopy) {
  int failures = 2;
  mock_.at_hub = [&](const Request&, Response& response) {
    if (failures-- > 0) response = {503};
  };
  Get();
  failures = 100;
  mock_.hub.TakeRequests();
  EXPECT_EQ(Get().revision, kCommit);
  EXPECT_THAT(mock_.hub.TakeRequests(), SizeIs(1));
  EXPECT_THAT(watcher_.notes, HasSubstr("503; using the copy on this computer"));
}

TEST_F(Fetch, WaitsAsLongAsARateLimitAsksButNotForEver) {
  using Clock = std::chrono::steady_clock;
  for (const auto& header : std::map<std::string, std::string>{
           {"Retry-After", "1"}, {"RateLimit", R"("resolvers";r=0;t=1)"}}) {
    fs::remove_all(Cached(""));
    const Clock::time_point opens = Clock::now() + std::chrono::seconds(1);
    mock_.at_hub = [&](const Request&, Response& response) {
      if (Clock::now() < opens) response = {429, {header}};
    };
    Get();
    ExpectWhole();
  }
  fs::remove_all(Cached(""));
  mock_.at_hub = [](const Request&, Response& response) {
    response = {429, {{"Retry-After", "86400"}}};
  };
  EXPECT_ERROR(Get(), "asks for a pause of 86400 seconds");
}

TEST_F(Fetch, CanBeCancelledWhileItWaitsOutARateLimit) {
  CallControl call;
  mock_.at_hub = [&](const Request&, Response& response) {
    response = {429, {{"Retry-After", "300"}}};
  };
  watcher_.stop = [&] {
    if (!watcher_.notes.empty()) call.Cancel();
    return false;
  };
  EXPECT_THROW(call.Run([&] { Get(); }), meant::Cancelled);
  EXPECT_THAT(watcher_.notes, HasSubstr("300 seconds; waiting"));
}

TEST_F(Fetch, SaysAtOnceThatThereIsNoNetwork) {
  const std::string closed = MockHub().hub.address();
  environment_.Set("HF_ENDPOINT", closed);
  EXPECT_ERROR(Get(), "cannot reach " + closed + "; check that this computer is connected");
  EXPECT_THAT(watcher_.notes, Not(HasSubstr("trying again")));
}

TEST_F(Fetch, CanBeCancelledWhileTheServerIsSilent) {
  mock_.at_store = [](const Request&, Response& response) {
    response.cut_after = 777;
    response.stalls = true;
  };
  watcher_.stop = [&] { return fs::exists(Draft()) && fs::file_size(Draft()) == 777; };
  EXPECT_THROW(Get(), Cancelled);
  ExpectNothingLooksWhole();
}

TEST_F(Fetch, WaitsForTheLockThatHuggingFaceTakesAndUsesTheOthersWork) {
  const std::string path =
      Cached("") + "../.locks/models--owner--model/" + mock_.HashOf(kWeights) + ".lock";
  WriteFileAtomically(fs::path(path).lexically_normal(), "");
  Descriptor lock = OpenForReading(fs::path(path).lexically_normal());
  ASSERT_EQ(flock(lock.get(), LOCK_EX), 0);
  watcher_.stop = [&] {
    if (lock && watcher_.notes.find("waiting for another") != std::string::npos) {
      WriteFileAtomically(Blob(), mock_.files[kWeights]);
      lock = Descriptor();
    }
    return false;
  };
  Get();
  EXPECT_THAT(Ranges(), IsEmpty());
  ExpectWhole();
}

TEST_F(Fetch, DownloadsOnceForSeveralProgramsAtOnce) {
  std::vector<std::future<std::string>> runs(3);
  for (auto& run : runs) run = std::async(std::launch::async, RunProgram, true);
  for (auto& run : runs) EXPECT_THAT(run.get(), HasSubstr("owner/model is ready"));
  EXPECT_THAT(Ranges(), ElementsAre("all"));
  ExpectWhole();
}

TEST_F(Fetch, SurvivesAFullDiskAndBeingKilled) {
  for (const std::string failure :
       {"full-at-write", "full-at-sync", "kill-at-write", "kill-at-sync"}) {
    SCOPED_TRACE(failure);
    Get();
    fs::remove(Blob());
    ScopedEnvironment failing;
    // LD_PRELOAD splits at spaces, which the checkout's path may have.
    const std::filesystem::path library = FAILING_DISK;
    failing.Set("LD_LIBRARY_PATH", library.parent_path());
    failing.Set("LD_PRELOAD", library.filename());
    failing.Set("FAILING_FOLDER", fs::canonical(scratch_.Path()));
    failing.Set("FAILURE", failure);
    EXPECT_THAT(RunProgram(false), HasSubstr(failure[0] == 'f' ? "no space left" : "downloading"));
    ExpectNothingLooksWhole();
  }
  Get();
  ExpectWhole();
}

TEST_F(Fetch, DoesNotStartOnWhatCannotFit) {
  mock_.at_hub = [](const Request& request, Response& response) {
    if (EndsWith(request.target, kWeights)) response.headers["X-Linked-Size"] = "900000000000000";
  };
  EXPECT_ERROR(Get(), "are free; make room");
  EXPECT_THAT(Ranges(), IsEmpty());
}

TEST_F(Fetch, SendsNoTokenForAPublicModelSoAStaleOneDoesNoHarm) {
  environment_.Set("HF_TOKEN", "hf_stale");
  mock_.at_hub = [](const Request& request, Response& response) {
    if (request.headers.count("authorization") > 0) response = {401};
  };
  Get();
  EXPECT_THAT(mock_.hub.TakeRequests(),
              Each(Field(&Request::headers, Not(Contains(Key("authorization"))))));
}

TEST_F(Fetch, GivesTheTokenForAPrivateModelToTheHubAlone) {
  scratch_.Write("home/.cache/huggingface/token", "hf_stored\n");
  mock_.at_hub = [](const Request& request, Response& response) {
    if (request.headers.count("authorization") == 0) response = {401};
  };
  Get();
  std::vector<Request> at_hub = mock_.hub.TakeRequests();
  at_hub.erase(at_hub.begin());
  const std::vector<Request> at_store = mock_.store.TakeRequests();
  const auto has = [](const auto& header) { return Field(&Request::headers, Contains(header)); };
  EXPECT_THAT(at_hub, Each(has(Pair("authorization", "Bearer hf_stored"))));
  EXPECT_THAT(at_store, ElementsAre(Not(has(Key("authorization")))));
  environment_.Set("HF_TOKEN", "hf_given");
  EXPECT_EQ(Settings::FromEnvironment().token, "hf_given");
  environment_.Set("HF_TOKEN", "two\r\nlines");
  EXPECT_ERROR(Get(), "HF_TOKEN: a token is one word");
}

TEST_F(Fetch, GoesThroughTheProxy) {
  LoopbackServer proxy([&](const Request& request) { return mock_.AnswerAsHub(request); });
  environment_.Set("http_proxy", proxy.address());
  Get();
  EXPECT_THAT(mock_.hub.TakeRequests(), IsEmpty());
  EXPECT_THAT(Ranges(), IsEmpty());
  ExpectWhole();
}

TEST_F(Fetch, TrustsOnlyKnownCertificatesAndNeverFallsBackToPlainText) {
  MockHub secure(scratch_.Path("hub.pem"));
  secure.commit = kCommit;
  secure.files = mock_.files;
  environment_.Set("HF_ENDPOINT", secure.hub.address());
  EXPECT_ERROR(Get(), "name its certificate in SSL_CERT_FILE");
  environment_.Set("SSL_CERT_FILE", scratch_.Path("hub.pem"));
  EXPECT_ERROR(Get(), "an address that is not encrypted");
  EXPECT_THAT(secure.store.TakeRequests(), IsEmpty());
  secure.at_hub = [](const Request& request, Response& response) {
    if (response.status == 307 && EndsWith(request.target, kWeights)) {
      response.headers["Location"] = "/resolve-cache/" + kWeights;
    }
  };
  Get();
  ExpectWhole();
}

TEST_F(Fetch, FollowsNoRedirectToAFileOrInACircle) {
  std::string place = "file://" + scratch_.Write("local", "{}");
  mock_.at_hub = [&](const Request&, Response& response) {
    response = {302, {{"Location", place}}};
  };
  EXPECT_ERROR(Get(), "is not an address that starts with https://");
  place = "/again";
  EXPECT_ERROR(Get(), "redirects without end");
}

TEST_F(Fetch, LetsNoNameFromTheServerLeadOutOfTheCache) {
  for (const char* header : {"X-Repo-Commit", "X-Linked-Etag"}) {
    mock_.at_hub = [&](const Request&, Response& response) {
      response.headers[header] = "../../out";
    };
    EXPECT_ERROR(Get(), "gives no commit, hash and size for config.json");
  }
  mock_.at_hub = nullptr;
  mock_.files.erase(kWeights);
  for (const std::string& name :
       {std::string("../../out.safetensors"), scratch_.Path("out.safetensors"),
        std::string("a?b.safetensors"), std::string("run.sh")}) {
    mock_.files["model.safetensors.index.json"] = R"({"weight_map": {"x": ")" + name + "\"}}";
    EXPECT_ERROR(Get(), "is not the name of a safetensors file beside the index");
  }
  EXPECT_TRUE(fs::is_empty(scratch_.Path()));
}

TEST_F(Fetch, SaysWhyAModelCannotBeHadBeforeDownloadingItsWeights) {
  EXPECT_ERROR(Get("owner/modle"), "check the spelling, or if it is private, set HF_TOKEN");
  EXPECT_ERROR(Get("owner/model", "v9"), "has no revision \"v9\"");
  mock_.files["config.json"] = R"({"model_type": "wav2vec2"})";
  EXPECT_ERROR(Get(), "\"wav2vec2\", not \"whisper\" or");
  Publish({}, kCommit);
  mock_.files.erase(kWeights);
  EXPECT_ERROR(Get(), "has no weights in safetensors");
  mock_.at_hub = [](const Request&, Response& response) {
    response = {403, {{"X-Error-Code", "GatedRepo"}}};
  };
  EXPECT_ERROR(Get(), "is gated; accept its terms");
  mock_.at_hub = [](const Request&, Response& response) { response = {200, {}, "<html>Hotel"}; };
  EXPECT_ERROR(Get(), "may want you to sign in");
  EXPECT_THAT(Ranges(), IsEmpty());
}

TEST(ProgressLine, GivesTheShareTheSpeedAndTheTimeLeftAndFitsTheTerminal) {
  EXPECT_EQ(ProgressLine(250'000'000, 1'000'000'000, 2.5e6, 79),
            "[#####---------------]  25%  250 MB of 1000 MB, 2.5 MB/s, 5:00 left");
  EXPECT_EQ(ProgressLine(4000, 8000, 0, 20), " 50%  4 kB of 8 kB");
}

}  // namespace
}  // namespace meant::fetch
