// Ties the parts of the network to the names that checkpoints and adapters know them by.
#pragma once

#include <map>
#include <string>

#include "meant/pretrained/checkpoint.h"
#include "meant/pretrained/lora.h"
#include "meant/pretrained/weight_cache.h"
#include "meant/pretrained/whisper/network.h"

namespace meant::whisper {

Network Assemble(const Checkpoint& checkpoint, const NamedWeights& weights);

/// By the names of LinearLayers.
std::map<std::string, nnet::Linear*> NamedLinears(Network& network);

/// Takes the place of any adapter that the network had. It must fit.
void Attach(const Lora& adapter, Network& network);
Lora LoraOf(Network& network);

}  // namespace meant::whisper
