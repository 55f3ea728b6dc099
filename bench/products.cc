// The products of whisper-small's layers, beside this core's peak and oneDNN's.
// Each side has its weights laid out beforehand, and there are too many of them for the cache.
// Our 8-bit products also round their input and scale their sums, and oneDNN's do neither.
#include <cstdio>
#include <dnnl.hpp>
#include <vector>

#include "bench/peak.h"
#include "bench/timing.h"
#include "meant/base/parallel.h"
#include "meant/base/random.h"
#include "meant/base/span.h"
#include "meant/nnet/layers.h"
#include "meant/nnet/quantised.h"

namespace meant::bench {
namespace {

using Type = dnnl::memory::data_type;

struct Shape {
  int outputs;
  int inputs;
};

std::vector<Shape> EncoderShapes() {
  constexpr int kLayers = 12, kWidth = 768, kHidden = 3072;
  std::vector<Shape> shapes;
  for (int layer = 0; layer < kLayers; ++layer) {
    shapes.insert(shapes.end(), 4, {kWidth, kWidth});
    shapes.insert(shapes.end(), {{kHidden, kWidth}, {kWidth, kHidden}});
  }
  return shapes;
}

/// `multiply` does the product of one index.
double Rate(int rows, const std::function<void(int)>& multiply) {
  return Gigaflops([&] {
    double products = 0;
    int index = 0;
    for (const auto [outputs, inputs] : EncoderShapes()) {
      multiply(index++);
      products += 1.0 * rows * outputs * inputs;
    }
    return products;
  });
}

Matrix Noise(int rows, int cols) {
  Matrix noise(rows, cols);
  Random random(1);
  for (float& value : Span<float>(noise)) value = random.Uniform(-1, 1);
  return noise;
}

double Ours(int rows, Type type) {
  std::vector<nnet::Linear> layers;
  std::vector<Matrix> x;
  for (const auto [outputs, inputs] : EncoderShapes()) {
    const Matrix values = Noise(outputs, inputs);
    layers.push_back(
        {type == Type::f32 ? nnet::FloatWeights(values) : nnet::QuantisedWeights(values), {}});
    x.push_back(Noise(rows, inputs));
  }
  return Rate(rows, [&](int index) { layers[index].Forward(x[index]); });
}

double OneDnn(int rows, Type type) {
  using Tag = dnnl::memory::format_tag;
  const dnnl::engine engine(dnnl::engine::kind::cpu, 0);
  dnnl::stream stream(engine);
  const auto filled = [&](const dnnl::memory::desc& layout) {
    dnnl::memory memory(layout, engine);
    std::fill_n(static_cast<char*>(memory.get_data_handle()), layout.get_size(), 0x3c);
    return memory;
  };
  std::vector<std::pair<dnnl::matmul, std::unordered_map<int, dnnl::memory>>> layers;
  for (const auto [outputs, inputs] : EncoderShapes()) {
    const dnnl::matmul::primitive_desc chosen(
        {{{rows, inputs}, type == Type::f32 ? type : Type::u8, Tag::ab},
         {{inputs, outputs}, type, Tag::any},
         {{rows, outputs}, type == Type::f32 ? type : Type::s32, Tag::ab}},
        engine);
    layers.push_back({chosen,
                      {{DNNL_ARG_SRC, filled(chosen.src_desc())},
                       {DNNL_ARG_WEIGHTS, filled(chosen.weights_desc())},
                       {DNNL_ARG_DST, filled(chosen.dst_desc())}}});
  }
  return Rate(rows, [&](int index) { layers[index].first.execute(stream, layers[index].second); });
}

void Run() {
  SetJobs(1);
  // A sentence of three and a half seconds in the encoder, and a beam in the decoder.
  constexpr int kFrames = 250, kBeam = 5;
  const auto row = [](const char* work, double ours, double peer, const char* target) {
    std::printf("%s\t%.1f\t%.1f\t%.2f\t%s\n", work, ours, peer, ours / peer, target);
  };
  const double floats = Ours(kFrames, Type::f32);
  row("The encoder's products in floats, GFLOP/s, beside the FMA peak", floats, PeakGigaflops(),
      "at least 0.75");
  row("  beside oneDNN", floats, OneDnn(kFrames, Type::f32), "");
  row("  in 8 bits, beside oneDNN", Ours(kFrames, Type::s8), OneDnn(kFrames, Type::s8), "");
  row("  in 8 bits, five rows at a time", Ours(kBeam, Type::s8), OneDnn(kBeam, Type::s8), "");
}

}  // namespace
}  // namespace meant::bench

int main(int argc, char** /*argv*/) {
  return meant::bench::Main(argc, 0, "bench-products", meant::bench::Run);
}
