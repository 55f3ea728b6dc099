#include "meant/pretrained/checkpoint.h"

#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/pretrained/model_folder.h"
#include "meant/pretrained/weights_hash.h"

namespace meant {

Checkpoint::Checkpoint(std::string folder) : folder_(std::move(folder)) {
  RefuseForeignFolder(folder_);
  config_ = ReadWhisperConfig(folder_);
  weight_paths_ = WeightPaths(folder_);
  fingerprint_ = WeightsFingerprint(weight_paths_);
  for (const std::string& path : weight_paths_) {
    files_.push_back(std::make_shared<SafetensorsReader>(path));
  }
  MatchTensors();
}

std::map<std::string, Checkpoint::Stored> Checkpoint::ListStored() const {
  constexpr std::string_view kPrefix = "model.";
  std::map<std::string, Stored> stored;
  for (const auto& file : files_) {
    for (const auto& [name, entry] : file->entries()) {
      const std::string short_name = name.substr(StartsWith(name, kPrefix) ? kPrefix.size() : 0);
      if (!stored.emplace(short_name, Stored{file.get(), &entry}).second) {
        throw InputError(file->path(), "the model has " + Quoted(short_name) + " twice");
      }
    }
  }
  // Tied weights are saved once, under either name.
  if (config_.ties_output) {
    if (stored.count(kTokenEmbeddings) > 0)
      stored.emplace(kOutputWeights, stored[kTokenEmbeddings]);
    if (stored.count(kOutputWeights) > 0) stored.emplace(kTokenEmbeddings, stored[kOutputWeights]);
  }
  return stored;
}

void Checkpoint::MatchTensors() {
  std::map<std::string, Stored> stored = ListStored();
  for (const auto& [name, shape] : TensorShapes(sizes())) {
    const auto found = stored.find(name);
    if (found == stored.end()) {
      throw InputError(files_.size() == 1 ? weight_paths_[0] : PathIn(folder_, kShardIndexFile),
                       Quoted(name) + " is missing, though config.json calls for it");
    }
    const auto [file, entry] = found->second;
    file->RequireFloats(*entry);
    if (entry->shape != shape) {
      throw InputError(file->path(), Quoted(name) + " has the shape " + ShapeText(entry->shape) +
                                         ", but config.json calls for " + ShapeText(shape));
    }
    tensors_.insert(tensors_.end(), stored.extract(found));
  }
  // A head for another task does no harm, but a layer that is left out would change the answers.
  for (const auto& [name, extra] : stored) {
    if (StartsWith(name, "encoder.") || StartsWith(name, "decoder.")) {
      throw InputError(extra.file->path(),
                       Quoted(name) + " has no place in the network that config.json describes");
    }
  }
}

const Checkpoint::Stored& Checkpoint::Find(const std::string& name) const {
  const auto found = tensors_.find(name);
  if (found == tensors_.end()) throw Error("Whisper has no tensor " + Quoted(name));
  return found->second;
}

bool Checkpoint::tied() const { return Find(kOutputWeights).entry == Find(kTokenEmbeddings).entry; }

Matrix Checkpoint::ReadMatrix(const std::string& name) const {
  const int rows = ShapeOf(name).front();
  Matrix matrix(rows, static_cast<int>(Find(name).entry->size / rows));
  ReadRows(name, 0, matrix);
  return matrix;
}

std::vector<float> Checkpoint::ReadVector(const std::string& name) const {
  std::vector<float> values(Find(name).entry->size);
  ReadRows(name, 0, values);
  return values;
}

void Checkpoint::ReadRows(const std::string& name, int first_row, Span<float> out) const {
  const auto [file, entry] = Find(name);
  file->Read(*entry, first_row * (entry->size / entry->shape.front()), out);
}

std::string Checkpoint::ContentHash() const { return WeightsHash(weight_paths_); }

}  // namespace meant
