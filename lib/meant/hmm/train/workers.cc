#include "meant/hmm/train/workers.h"

#include <unistd.h>

#include <deque>

#include "meant/base/parallel.h"
#include "meant/base/process.h"

namespace meant {
namespace {

constexpr const char* kName = "a temporary file of training, in $TMPDIR";

struct StoredShard {
  void Save(const Shard& shard) {
    BinaryWriter out;
    shard.Write(out);
    lseek(state.get(), 0, SEEK_SET);
    WriteAll(state, out.bytes(), kName);
    size = out.bytes().size();
  }

  Shard Load() const {
    std::string bytes(size, '\0');
    lseek(state.get(), 0, SEEK_SET);
    std::size_t done = 0;
    while (const std::size_t more = ReadSome(state, &bytes[done], size - done, kName)) done += more;
    BinaryReader in({bytes.data(), done}, kName);
    return Shard::Read(in);
  }

  MatrixFile cepstra;
  Descriptor state = MakeScratchFile();
  std::size_t size = 0;
};

class LocalWorkers final : public Workers {
 public:
  void Add(const Shard& shard) override { shards_.emplace_back().Save(shard); }
  int num_shards() const override { return Size(shards_); }
  Shard Load(int index) const override { return shards_[index].Load(); }

  void Run(const Task& task, const Model& model, const TakeAnswer& take) override {
    std::vector<std::unique_ptr<BinaryWriter>> answers(shards_.size());
    const auto perform = [&](int index) {
      Shard shard = Load(index);
      answers[index] = std::make_unique<BinaryWriter>();
      Perform(task, model, shard, shards_[index].cepstra, *answers[index]);
      if (task.changes_shard()) shards_[index].Save(shard);
    };
    ParallelInOrder(num_shards(), perform, [&](int index) {
      BinaryReader in(answers[index]->bytes(), "a shard's answer");
      take(in);
      answers[index].reset();
    });
  }

 private:
  std::deque<StoredShard> shards_;
};

}  // namespace

std::unique_ptr<Workers> MakeLocalWorkers() { return std::make_unique<LocalWorkers>(); }

}  // namespace meant
