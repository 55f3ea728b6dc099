#pragma once

#include <functional>
#include <memory>

#include "meant/hmm/train/task.h"

namespace meant {

/// Keeps the shards of a corpus, and gets tasks done on them. No result depends on which kind it
/// is.
class Workers {
 public:
  using TakeAnswer = std::function<void(BinaryReader&)>;

  virtual ~Workers() = default;
  virtual void Add(const Shard& shard) = 0;
  virtual int num_shards() const = 0;
  virtual Shard Load(int index) const = 0;
  template <typename Visit>
  void ForEachUtterance(const Visit& visit) const {
    for (int shard = 0; shard < num_shards(); ++shard) {
      for (const Shard::Member& utterance : Load(shard).utterances) visit(utterance);
    }
  }
  /// Performs the task on every shard, and hands over the answers in the shards' order.
  virtual void Run(const Task& task, const Model& model, const TakeAnswer& take) = 0;
};

/// This process's threads, with the shards in nameless temporary files.
std::unique_ptr<Workers> MakeLocalWorkers();

}  // namespace meant
