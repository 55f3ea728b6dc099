#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "meant/pretrained/hub/cache.h"
#include "meant/pretrained/hub/families.h"
#include "meant/pretrained/hub/model_sets.h"

namespace meant {

/// An adapter, and the checksums of the takes that it has learnt.
struct TrainedLora {
  Lora lora{};
  std::vector<std::uint32_t> takes{};

  bool HasLearnt(std::uint32_t checksum) const;
};

/// What a profile keeps of a pretrained model: which it was, and what it has learnt of the speaker.
struct AdaptedModel {
  PretrainedModel source;
  const Family* family = nullptr;
  TrainedLora adapter{};
  /// The adapter came from elsewhere, so the profile's recordings could not make it again.
  bool is_imported = false;
  /// If not, the adapter did this speaker harm, and `best` has the model as it comes.
  bool uses_adapter = true;
  /// Each learnt one fold of the takes, so that the other can be heard as new speech. None if there
  /// were too few, or the adapter has gone on since.
  std::vector<TrainedLora> halves{};

  bool has_adapter() const { return !adapter.lora.layers.empty(); }

  void Write(BinaryWriter& out) const;
  static AdaptedModel Read(BinaryReader& in);
};

constexpr int kMostModels = 4;
using AdaptedModels = std::vector<AdaptedModel>;
using PretrainedModels = std::vector<std::shared_ptr<const Pretrained>>;

/// The models of a user's list, in the order of their families. One with the weights of an
/// `earlier` one keeps what that has learnt. Throws as FindPretrained does.
AdaptedModels ChooseModels(const std::string& list, const AdaptedModels& earlier = {},
                           const Locale& locale = {});

/// Where each is now. `places` may list names or folders, for those that have moved. Throws
/// NotFetchedError, or InputError if one is gone or a place has other weights.
std::vector<std::string> FoldersOf(const AdaptedModels& models, const std::string& places = "");

/// Each without its adapter. Throws likewise, and InputError if one lacks the language.
PretrainedModels OpenModels(const AdaptedModels& models, const std::string& places = "",
                            const Locale& locale = {});

/// `models` are those of `adapted`, as they come. Each gets its adapter, if it uses that.
PretrainedModels AsInUse(PretrainedModels models, const AdaptedModels& adapted);

/// With commas between them.
std::string NamesOf(const AdaptedModels& models);
std::vector<PretrainedModel> SourcesOf(const AdaptedModels& models);
std::vector<std::string> ModelTypesOf(const AdaptedModels& models);

}  // namespace meant
