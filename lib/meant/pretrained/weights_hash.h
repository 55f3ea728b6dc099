// Two names for a model's files of weights: one to tell when they change, and one for all time.
#pragma once

#include <string>
#include <vector>

namespace meant {

/// 64 hexadecimal digits that change whenever one of the files does. It reads none of them.
std::string WeightsFingerprint(const std::vector<std::string>& paths);

/// The SHA-256 of a single file; for shards, that of their own hashes' digits, joined in order.
/// Hugging Face's cache names each file by its hash. Any other is read once, and its hash is then
/// remembered in the user's cache folder for as long as the file is left alone.
std::string WeightsHash(const std::vector<std::string>& paths);

}  // namespace meant
