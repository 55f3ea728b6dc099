// Audio files that were put end to end, as `cat` and recorders of streams do. libsndfile would stop
// in silence after the first. libmpg123 goes on by itself.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "meant/audio/decoder.h"
#include "meant/base/files.h"

namespace meant {

/// The bytes at which the second and later files start. `format` is as in Container.
std::vector<std::int64_t> FindJoins(const Descriptor& file, std::int64_t size,
                                    const std::string& format);

/// Where a WAV file that starts at `begin` ends by its header; or else `size`.
std::int64_t EndOfWav(const Descriptor& file, std::int64_t begin, std::int64_t size);

/// Opens each of `count` parts when its turn comes. All come in one channel, at the first's rate.
std::unique_ptr<AudioDecoder> DecodeInTurn(int count,
                                           std::function<std::unique_ptr<AudioDecoder>(int)> open,
                                           const std::string& name);

}  // namespace meant
