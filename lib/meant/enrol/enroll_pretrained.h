#pragma once

#include "meant/enrol/segments.h"
#include "meant/pretrained/trainer.h"

namespace meant {

/// Teaches `whisper`, the model of `system`. One adapter learns each half of the takes, so that the
/// other half can judge it; their blend then learns from all.
///
/// That is done anew if it can be. If the adapter was imported, or some of its takes are lost, it
/// goes on with those that are new. With none that are new, nothing is learnt. `earlier` has the
/// checksums of the others. For `words_come_again`, see Folds.
void TeachWhisper(const Whisper& whisper, const Segments& segments,
                  const std::vector<std::uint32_t>& earlier, bool words_come_again,
                  LoraOptions options, WhisperSystem& system, Reporter& reporter);

}  // namespace meant
