#pragma once

#include <functional>
#include <vector>

#include "meant/pretrained/scored_text.h"
#include "meant/pretrained/whisper/model.h"
#include "meant/pretrained/whisper/network.h"

namespace meant::whisper {

/// All that the search knows of the network. It reads the nodes that were added to a tree since the
/// last call, and returns a row for each: the logits of the next token.
using Predict = std::function<Tensor(TokenTree&)>;

/// A beam search for the likeliest sentences. Repeats are cheap for Whisper, so ranking by the mean
/// over tokens would favour saying everything twice. But skipping much of a long recording can be
/// cheap too, so a sentence is dropped if one with many more new words is not much less likely.
/// Repeats are not counted: a loop is text that passes `most_tokens`, and what stands of it is the
/// likeliest place for it to have ended.
ScoredTexts SearchBeam(const Predict& predict, const Model& model, int most_tokens,
                       const BeamOptions& options);

/// The probabilities of the tokens in `sentences`, whose shared beginnings are read only once.
void ScoreTokens(const Predict& predict, const WhisperConfig& config,
                 std::vector<ScoredText>& sentences);

}  // namespace meant::whisper
