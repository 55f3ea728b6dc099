#include "meant/pretrained/training_states.h"

#include "meant/base/archive.h"
#include "meant/base/faults.h"
#include "meant/base/files.h"
#include "meant/base/mapped_file.h"

namespace meant {
namespace {

constexpr const char* kStatesKind = "training states";

}  // namespace

TrainingStates::TrainingStates(std::string path, Clock::duration period)
    : path_(std::move(path)), period_(period) {}

std::string TrainingStates::Find(const std::string& key) {
  if (path_.empty()) return "";
  FaultOf([&] {
    const MappedFile file(path_);
    states_[key] =
        ArchiveReader(file.bytes(), path_, kStatesKind, kFormatVersion).Section(key).String();
  });
  return states_[key];
}

void TrainingStates::Keep(const std::string& key, std::string state) {
  if (path_.empty()) return;
  states_[key] = std::move(state);
  if (!is_due()) return;
  ArchiveWriter out(kStatesKind, kFormatVersion);
  for (const auto& [name, bytes] : states_) out.Section(name).String(bytes);
  WriteFileAtomically(path_, out.Bytes(), Access::kOwnerOnly);
  written_ = Clock::now();
}

}  // namespace meant
