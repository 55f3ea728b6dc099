#include "meant/hmm/train/cluster.h"

#include <fmt/core.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <sstream>

#include "meant/base/archive.h"
#include "meant/base/error.h"
#include "meant/base/process.h"

namespace meant {
namespace {

namespace fs = std::filesystem;

/// The shared folder. Tasks are numbered from 1. None writes over what it reads, which is why it
/// can be run again.
///
///   task         the present one: its number, that of the last to change the shards, the Task
///   cepstra.S    shard S's MatrixFile
///   shard.S.T    shard S as task T left it
///   answer.S.T
struct Folder {
  static constexpr int kFormatVersion = 1;
  static constexpr const char* kKind = "training file";

  std::string TaskPath() const { return path + "/task"; }
  std::string CepstraPath(int shard) const { return fmt::format("{}/cepstra.{}", path, shard); }
  std::string ShardPath(int shard, int task) const {
    return fmt::format("{}/shard.{}.{}", path, shard, task);
  }
  std::string AnswerPath(int shard, int task) const {
    return fmt::format("{}/answer.{}.{}", path, shard, task);
  }

  std::string path;
};

void WritePart(const std::string& path, const std::function<void(BinaryWriter&)>& write) {
  ArchiveWriter out(Folder::kKind, Folder::kFormatVersion);
  write(out.Section("content"));
  WriteFileAtomically(path, out.Bytes());
}

template <typename Read>
auto ReadPart(const std::string& path, const Read& read) {
  const std::string bytes = ReadFile(path);
  BinaryReader in =
      ArchiveReader(bytes, path, Folder::kKind, Folder::kFormatVersion).Section("content");
  return read(in);
}

class ClusterWorkers final : public Workers {
 public:
  ClusterWorkers(const ClusterOptions& options, Reporter& reporter)
      : options_(options),
        reporter_(reporter),
        folder_{fs::absolute(options.folder_prefix + "XXXXXX")} {
    std::error_code ignored;
    fs::create_directories(fs::path(folder_.path).parent_path(), ignored);
    if (mkdtemp(folder_.path.data()) == nullptr) {
      throw Error(folder_.path + ": cannot make this folder: " + SystemMessage(errno));
    }
  }
  ClusterWorkers(const ClusterWorkers&) = delete;
  ClusterWorkers& operator=(const ClusterWorkers&) = delete;
  ~ClusterWorkers() override { Remove(folder_.path); }

  void Add(const Shard& shard) override {
    WritePart(folder_.ShardPath(num_shards_++, 0), [&](BinaryWriter& out) { shard.Write(out); });
  }
  int num_shards() const override { return num_shards_; }
  Shard Load(int index) const override {
    return ReadPart(folder_.ShardPath(index, last_change_), Shard::Read);
  }

  void Run(const Task& task, const Model& model, const TakeAnswer& take) override {
    if (num_shards_ == 0) return;
    ++number_;
    WritePart(folder_.TaskPath(), [&](BinaryWriter& out) {
      out.Int(number_);
      out.Int(last_change_);
      task.Write(model, out);
    });
    CallRunner();
    for (int index = 0; index < num_shards_; ++index) {
      const std::string answer = folder_.AnswerPath(index, number_);
      if (!fs::exists(answer)) {
        throw Error(fmt::format("{} succeeded, but shard {} left no answer in {}", options_.runner,
                                index, folder_.path));
      }
      ReadPart(answer, take);
      Remove(answer);
      if (task.changes_shard()) Remove(folder_.ShardPath(index, last_change_));
    }
    if (task.changes_shard()) last_change_ = number_;
  }

 private:
  static void Remove(const std::string& path) {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }

  void CallRunner() {
    std::vector<std::string> arguments{options_.runner, std::to_string(num_shards_)};
    arguments.insert(arguments.end(), options_.worker.begin(), options_.worker.end());
    arguments.push_back(folder_.path);
    ChildProcess runner(std::move(arguments), Descriptor());
    if (!runner.started()) throw InputError(options_.runner, "there is no such program");
    std::stringstream printed;
    std::array<char, 4096> buffer{};
    while (const auto size = ReadSome(runner.output(), buffer.data(), buffer.size(), "a pipe")) {
      printed << std::string_view(buffer.data(), size);
    }
    for (std::string line; std::getline(printed, line);) reporter_.Note(line);
    if (runner.Wait()) return;
    const std::string cause = runner.LastMessage();
    throw Error(cause.empty() ? options_.runner + " failed" : cause);
  }

  ClusterOptions options_;
  Reporter& reporter_;
  Folder folder_;
  int num_shards_ = 0;
  int number_ = 0;
  int last_change_ = 0;
};

}  // namespace

std::unique_ptr<Workers> MakeClusterWorkers(const ClusterOptions& options, Reporter& reporter) {
  return std::make_unique<ClusterWorkers>(options, reporter);
}

void WorkOnShard(const std::string& folder, int index, bool allow_commands) {
  const Folder files{folder};
  int number = 0;
  int last_change = 0;
  Model model;
  const Task task = ReadPart(files.TaskPath(), [&](BinaryReader& in) {
    number = in.Int();
    last_change = in.Int();
    return Task::Read(in, model);
  });
  Shard shard = ReadPart(files.ShardPath(index, last_change), Shard::Read);
  for (const Shard::Member& utterance : shard.utterances) {
    if (utterance.recording.audio.is_command && !allow_commands) {
      throw InputError(utterance.recording.origin, "a command is run only with --allow-commands");
    }
  }
  MatrixFile cepstra(files.CepstraPath(index));
  // The answer appears last, so it vouches for the rest.
  WritePart(files.AnswerPath(index, number), [&](BinaryWriter& answer) {
    Perform(task, model, shard, cepstra, answer);
    if (!task.changes_shard()) return;
    WritePart(files.ShardPath(index, number), [&](BinaryWriter& out) { shard.Write(out); });
  });
}

}  // namespace meant
