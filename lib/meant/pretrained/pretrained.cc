#include "meant/pretrained/pretrained.h"

#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/nnet/safetensors.h"

namespace meant {
namespace {

Matrix Transposed(const Matrix& matrix) {
  return nnet::Tensor::CopyOf(StridedView(matrix).Transposed()).ToMatrix();
}

}  // namespace

std::unique_ptr<Pretrained> Pretrained::With(const Lora& adapter, const std::string& file) const {
  std::unique_ptr<Pretrained> copy = Clone();
  const Linears layers = copy->linears();
  for (const auto& [name, linear] : layers) linear->update = linear->gradient = {};
  for (const auto& [name, update] : adapter.layers) {
    const std::string misfit = "the adapter is for another model: its " + Quoted(name);
    const auto found = layers.find(name);
    if (found == layers.end()) throw InputError(file, misfit + " is no linear layer of this one");
    const nnet::Weights& weights = found->second->weights();
    const Shape shape{update.b.rows(), update.a.cols()}, own{weights.outputs(), weights.inputs()};
    if (shape != own)
      throw InputError(
          file, misfit + " is " + ShapeText(shape) + ", but this one's is " + ShapeText(own));
    found->second->update = {update.a, Transposed(update.b), update.scale};
  }
  return copy;
}

Lora Pretrained::Adapter() {
  Lora adapter;
  for (const auto& [name, linear] : linears()) {
    const nnet::LowRank& update = linear->update;
    if (update.rank() > 0)
      adapter.layers[name] = {update.down, Transposed(update.up), update.scale};
  }
  return adapter;
}

}  // namespace meant
