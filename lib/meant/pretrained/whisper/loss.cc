#include "meant/pretrained/whisper/loss.h"

#include <numeric>
#include <utility>

#include "meant/base/parallel.h"
#include "meant/base/span.h"
#include "meant/nnet/kernels.h"

namespace meant::whisper {

double AddLossGradient(Network& network, const WhisperConfig& config, const Matrix& mel,
                       const Window& window, const std::vector<int>& tokens, float weight,
                       Encoder::Tape encoder_tape) {
  Encoder& encoder = network.encoder;
  Decoder& decoder = network.decoder;
  TokenTree tree;
  const int root = tree.Add(config.prefix, TokenTree::kNoParent);
  tree.Add(tokens, root);
  // The prefix is given, and has no loss; but it is after its first token that Whisper says whether
  // anybody spoke.
  const int first = tokens.empty() ? 0 : root, count = Size(tokens) + 1;
  const int last_target = tokens.empty() ? config.special.no_speech : config.special.end;

  Decoder::Tape decoder_tape;
  const Tensor encoded = encoder.Forward(mel, window, &encoder_tape);
  const CrossCache cross = decoder.CacheEncoded(encoded, window, &decoder_tape);
  const Tensor states = decoder.Forward(tree, cross, &decoder_tape);
  // Logits, and then in their place their gradient.
  Tensor logits = decoder.output.Forward(states.Rows(first, count));
  const std::vector<float> losses = ParallelMap(count, [&](int index) {
    const int target = index < Size(tokens) ? tokens[index] : last_target;
    float* row = logits.Row(index);
    const float loss = nnet::LogSumExp(row, logits.cols()) - row[target];
    nnet::SoftmaxRow(row, 1, nullptr, logits.cols());
    row[target] -= 1;
    const float share = weight / static_cast<float>(count);
    for (float& value : Span<float>(row, logits.cols())) value *= share;
    return loss;
  });

  Tensor d_sentence, d_states = Tensor::Zeros(first, states.cols());
  decoder.output.Backward(states.Rows(first, count), logits, d_sentence);
  d_states.Append(d_sentence);
  d_states.Append(Tensor::Zeros(states.rows() - d_states.rows(), states.cols()));
  encoder.Backward(std::move(encoder_tape), window,
                   decoder.Backward(decoder_tape, tree, cross, encoded, d_states));
  return std::accumulate(losses.begin(), losses.end(), 0.0) / count;
}

}  // namespace meant::whisper
