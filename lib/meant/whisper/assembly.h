// Ties the parts of the network to the names that checkpoints and adapters know them by.
#pragma once

#include <map>
#include <string>

#include "meant/whisper/adapter.h"
#include "meant/whisper/checkpoint.h"
#include "meant/whisper/network.h"
#include "meant/whisper/weight_cache.h"

namespace meant::whisper {

Network Assemble(const Checkpoint& checkpoint, const NamedWeights& weights);

/// By the names of LinearLayers.
std::map<std::string, nnet::Linear*> NamedLinears(Network& network);

/// Takes the place of any adapter that the network had. It must fit.
void Attach(const Adapter& adapter, Network& network);
Adapter AdapterOf(Network& network);

}  // namespace meant::whisper
