#include "meant/pretrained/checkpoint.h"

#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/pretrained/model_folder.h"
#include "meant/pretrained/weights_hash.h"

namespace meant {

Checkpoint::Checkpoint(std::string folder) : folder_(std::move(folder)) {
  constexpr std::string_view kPrefix = "model.";
  RefuseForeignFolder(folder_);
  const std::vector<std::string> paths = WeightPaths(folder_);
  fingerprint_ = WeightsFingerprint(paths);
  for (const std::string& path : paths) {
    const auto& file = files_.emplace_back(std::make_shared<SafetensorsReader>(path));
    for (const auto& [name, entry] : file->entries()) {
      const std::string short_name = name.substr(StartsWith(name, kPrefix) ? kPrefix.size() : 0);
      if (!tensors_.emplace(short_name, Stored{file.get(), &entry}).second)
        throw InputError(path, "the model has " + Quoted(short_name) + " twice");
    }
  }
}

void Checkpoint::Tie(const std::string& one, const std::string& other) {
  if (Has(one)) tensors_.emplace(other, Find(one));
  if (Has(other)) tensors_.emplace(one, Find(other));
}

void Checkpoint::Require(const std::map<std::string, Shape>& shapes) const {
  for (const auto& [name, shape] : shapes) {
    if (!Has(name)) {
      throw InputError(files_.size() == 1 ? files_[0]->path() : PathIn(folder_, kShardIndexFile),
                       Quoted(name) + " is missing, though config.json calls for it");
    }
    const auto [file, entry] = Find(name);
    file->RequireFloats(*entry);
    if (entry->shape != shape) {
      throw InputError(file->path(), Quoted(name) + " has the shape " + ShapeText(entry->shape) +
                                         ", but config.json calls for " + ShapeText(shape));
    }
  }
  // A head for another task does no harm, and nor does a counter; but a layer that is left out
  // would change the answers.
  for (const auto& [name, stored] : tensors_) {
    if (shapes.count(name) > 0 || stored.entry->shape.empty()) continue;
    if (StartsWith(name, "encoder.") || StartsWith(name, "decoder.")) {
      throw InputError(stored.file->path(),
                       Quoted(name) + " has no place in the network that config.json describes");
    }
  }
}

const Checkpoint::Stored& Checkpoint::Find(const std::string& name) const {
  const auto found = tensors_.find(name);
  if (found == tensors_.end()) throw Error("the model has no tensor " + Quoted(name));
  return found->second;
}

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

}  // namespace meant
