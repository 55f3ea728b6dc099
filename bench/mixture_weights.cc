// PocketSphinx's English model is packaged with its mixture weights in bytes, and SphinxTrain can
// adapt only floats. This makes the one from the other.
#include <cmath>
#include <string>

#include "bench/timing.h"
#include "meant/base/binary.h"
#include "meant/base/files.h"

namespace meant::bench {
namespace {

void Run(const std::string& sendump, const std::string& out) {
  constexpr int kStreams = 3;
  constexpr std::int32_t kByteOrderMark = 0x11223344;
  const double nats_per_code = 1024 * std::log(1.0001);

  const std::string bytes = ReadFile(sendump);
  BinaryReader in(bytes, sendump);
  while (!in.String().empty()) continue;
  const int densities = in.Int(1, 1 << 12);
  const int senones = in.Int(1, 1 << 16);
  const int count = kStreams * densities * senones;
  in.Require(static_cast<std::size_t>(count) < bytes.size(), "it ends too soon");
  const std::string_view codes = std::string_view(bytes).substr(bytes.size() - count);

  BinaryWriter weights;
  for (const int field : {kByteOrderMark, senones, kStreams, densities, count}) weights.Int(field);
  for (int senone = 0; senone < senones; ++senone) {
    for (int at = senone; at < count; at += senones) {
      const auto code = static_cast<unsigned char>(codes[at]);
      weights.Float(static_cast<float>(std::exp(-nats_per_code * code)));
    }
  }
  WriteFileAtomically(out, "s3\nversion 1.0\n    endhdr\n" + weights.bytes());
}

}  // namespace
}  // namespace meant::bench

int main(int argc, char** argv) {
  return meant::bench::Main(argc, 2, "bench-mixture_weights SENDUMP OUT",
                            [&] { meant::bench::Run(argv[1], argv[2]); });
}
