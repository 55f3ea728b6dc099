#include "meant/pretrained/hub/adapted_model.h"

#include <algorithm>

#include "meant/base/text.h"

namespace meant {
namespace {

template <typename Models>
auto FindWeights(Models& models, const std::string& hash) {
  return std::find_if(models.begin(), models.end(),
                      [&](const AdaptedModel& each) { return each.source.hash == hash; });
}

}  // namespace

bool TrainedLora::HasLearnt(std::uint32_t checksum) const {
  return std::count(takes.begin(), takes.end(), checksum) > 0;
}

void AdaptedModel::Write(BinaryWriter& out) const {
  // Where the cache lies says nothing of the model, and tells the user's name.
  out.String(source.repository.empty() ? source.folder : "");
  for (const std::string& text : {source.repository, source.revision, source.hash})
    out.String(text);
  out.String(family->model_type);
  out.Flag(is_imported);
  out.Flag(uses_adapter);
  adapter.lora.Write(out);
  out.Array(adapter.takes);
  out.Int(Size(halves));
  for (const TrainedLora& half : halves) {
    half.lora.Write(out);
    out.Array(half.takes);
  }
}

AdaptedModel AdaptedModel::Read(BinaryReader& in) {
  AdaptedModel model;
  auto& [folder, repository, revision, hash] = model.source;
  for (std::string* text : {&folder, &repository, &revision, &hash}) *text = in.String();
  model.family = FindFamily(std::string(in.String()));
  in.Require(!model.source.name().empty() && model.family != nullptr,
             "a pretrained model is unknown");
  model.is_imported = in.Flag();
  model.uses_adapter = in.Flag();
  model.adapter = {Lora::Read(in), in.Array<std::uint32_t>()};
  model.halves.resize(in.Int(0, 2));
  for (TrainedLora& half : model.halves) half = {Lora::Read(in), in.Array<std::uint32_t>()};
  return model;
}

AdaptedModels ChooseModels(const std::string& list, const AdaptedModels& earlier,
                           const Locale& locale) {
  AdaptedModels models;
  for (const std::string& name : SplitModelNames(list, locale)) {
    const PretrainedModel source = FindAmong(SourcesOf(earlier), name);
    if (FindWeights(models, source.hash) != models.end())
      throw InputError(Quoted(list) + " names the same model twice");
    const auto known = FindWeights(earlier, source.hash);
    models.push_back(known != earlier.end() ? *known : AdaptedModel{{}, &FamilyOf(source.folder)});
    models.back().source = source;
  }
  if (Size(models) > kMostModels)
    throw InputError(Quoted(list) + " names more than " + Counted(kMostModels, "model"));
  std::stable_sort(models.begin(), models.end(),
                   [](auto& a, auto& b) { return a.family < b.family; });
  return models;
}

std::vector<std::string> FoldersOf(const AdaptedModels& models, const std::string& places) {
  std::vector<std::string> folders(models.size());
  const auto take = [&](const PretrainedModel& found, const std::string& place) {
    const auto known = FindWeights(models, found.hash);
    if (known == models.end()) {
      throw InputError(
          place,
          "its weights are not those that the profile was enrolled with, from " + NamesOf(models));
    }
    folders[known - models.begin()] = found.folder;
  };
  for (const std::string& place : SplitModelNames(places == kAutoPretrained ? "" : places))
    take(FindAmong(SourcesOf(models), place), place);
  for (int n = 0; n < Size(models); ++n) {
    if (folders[n].empty()) take(FindAgain(models[n].source), models[n].source.name());
  }
  return folders;
}

PretrainedModels OpenModels(const AdaptedModels& models, const std::string& places,
                            const Locale& locale) {
  LoadOptions options;
  options.locale = locale;
  return MapEach(FoldersOf(models, places),
                 [&](const std::string& folder) { return OpenPretrained(folder, options); });
}

PretrainedModels AsInUse(PretrainedModels models, const AdaptedModels& adapted) {
  for (int n = 0; n < Size(models); ++n) {
    if (adapted[n].uses_adapter)
      models[n] = models[n]->With(adapted[n].adapter.lora, "the profile");
  }
  return models;
}

std::string NamesOf(const AdaptedModels& models) {
  return Join(MapEach(models, [](const AdaptedModel& each) { return each.source.name(); }), ",");
}

std::vector<PretrainedModel> SourcesOf(const AdaptedModels& models) {
  return MapEach(models, [](const AdaptedModel& each) { return each.source; });
}

std::vector<std::string> ModelTypesOf(const AdaptedModels& models) {
  return MapEach(models,
                 [](const AdaptedModel& each) -> std::string { return each.family->model_type; });
}

}  // namespace meant
