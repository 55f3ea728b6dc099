#include "meant/pretrained/adapted_model.h"

namespace meant {

Whisper WhisperSystem::Open(const std::string& place) const {
  const PretrainedModel found = FindAgain(pretrained, place);
  if (found.hash != pretrained.hash) {
    throw InputError(
        place.empty() ? found.folder : place,
        "its weights are not those that the profile was enrolled with, from " + name());
  }
  return Whisper(found.folder);
}

void WhisperSystem::Write(BinaryWriter& out) const {
  // Where the cache lies says nothing of the model, and tells the user's name.
  out.String(pretrained.repository.empty() ? pretrained.folder : "");
  for (const std::string& text : {pretrained.repository, pretrained.revision, pretrained.hash})
    out.String(text);
  out.Flag(is_imported);
  adapter.Write(out);
  out.Int(Size(halves));
  for (const Half& half : halves) {
    half.adapter.Write(out);
    out.Array(half.learnt);
  }
}

WhisperSystem WhisperSystem::Read(BinaryReader in) {
  WhisperSystem system;
  auto& [folder, repository, revision, hash] = system.pretrained;
  for (std::string* text : {&folder, &repository, &revision, &hash}) *text = in.String();
  in.Require(!system.name().empty(), "the pretrained model has no name");
  system.is_imported = in.Flag();
  system.adapter = Lora::Read(in);
  system.halves.resize(in.Int(0, 2));
  for (Half& half : system.halves) half = {Lora::Read(in), in.Array<std::uint32_t>()};
  return system;
}

}  // namespace meant
