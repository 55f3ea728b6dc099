// Ties the parts of the network to the names that checkpoints and adapters know them by.
#pragma once

#include "meant/pretrained/pretrained.h"
#include "meant/pretrained/weight_cache.h"
#include "meant/pretrained/whisper/config.h"
#include "meant/pretrained/whisper/network.h"

namespace meant::whisper {

/// Throws InputError unless it has just the tensors that `config` calls for.
Checkpoint OpenCheckpoint(const std::string& folder, const WhisperConfig& config);

Network Assemble(const Checkpoint& checkpoint, const WhisperSizes& sizes,
                 const LoadOptions& options);

Pretrained::Linears NamedLinears(Network& network);

}  // namespace meant::whisper
