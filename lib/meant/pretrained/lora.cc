#include "meant/pretrained/lora.h"

#include <cmath>

namespace meant {
namespace {

bool IsSound(const LowRankUpdate& update) {
  return !update.a.empty() && !update.b.empty() && update.b.cols() == update.rank() &&
         std::isfinite(update.scale);
}

}  // namespace

void Lora::Blend(const Lora& other) {
  for (auto& [name, update] : layers) {
    const LowRankUpdate& theirs = other.layers.at(name);
    for (const auto& [own, its] : {std::pair{&update.a, &theirs.a}, {&update.b, &theirs.b}}) {
      for (std::size_t i = 0; i < own->size(); ++i)
        own->data()[i] = (own->data()[i] + its->data()[i]) / 2;
    }
  }
}

void Lora::Write(BinaryWriter& out) const {
  out.Int(Size(layers));
  for (const auto& [name, update] : layers) {
    out.String(name);
    out.Floats(update.a);
    out.Floats(update.b);
    out.Float(update.scale);
  }
}

Lora Lora::Read(BinaryReader& in) {
  Lora adapter;
  for (int left = in.Count(); left > 0; --left) {
    const auto [layer, is_new] = adapter.layers.try_emplace(std::string(in.String()));
    in.Require(is_new, "an adapter has the same layer twice");
    layer->second = {in.Floats(), in.Floats(), in.Float()};
    in.Require(IsSound(layer->second), "an adapter's layer is malformed");
  }
  return adapter;
}

}  // namespace meant
