#include "meant/hmm/train/answers.h"

namespace meant {
namespace {

void WriteSums(std::initializer_list<Span<const double>> parts, BinaryWriter& out) {
  for (const Span<const double> part : parts) {
    out.String({reinterpret_cast<const char*>(part.data()), part.size() * sizeof(double)});
  }
}

void AddSums(BinaryReader& in, std::initializer_list<Span<double>> parts) {
  for (const Span<double> part : parts) {
    const std::string_view bytes = in.String();
    in.Require(bytes.size() == part.size() * sizeof(double), "the sums do not fit the model");
    for (std::size_t i = 0; i < part.size(); ++i)
      part[i] += LittleEndian<double>(bytes.substr(i * sizeof(double)));
  }
}

}  // namespace

void WriteAnswer(const GmmStats& stats, BinaryWriter& out) {
  WriteSums({stats.frames, stats.sums, stats.squares, stats.visits}, out);
  WriteSums({{&stats.total_frames, 1}, {&stats.log_likelihood, 1}}, out);
}

void AddAnswer(BinaryReader& in, GmmStats& total) {
  AddSums(in, {total.frames, total.sums, total.squares, total.visits});
  AddSums(in, {{&total.total_frames, 1}, {&total.log_likelihood, 1}});
}

void WriteAnswer(const LdaStats& stats, BinaryWriter& out) {
  WriteSums({stats.sums, stats.scatter}, out);
}

void AddAnswer(BinaryReader& in, LdaStats& total) { AddSums(in, {total.sums, total.scatter}); }

void WriteAnswer(const RowStats& stats, BinaryWriter& out) {
  WriteSums({{&stats.frames, 1}, stats.linear, stats.quadratic}, out);
}

void AddAnswer(BinaryReader& in, RowStats& total) {
  AddSums(in, {{&total.frames, 1}, total.linear, total.quadratic});
}

void WriteAnswer(const TreeStats& stats, BinaryWriter& out) {
  out.Int(Size(stats.contexts));
  for (const auto& [context, moments] : stats.contexts) {
    const auto [root, left, right] = context;
    for (const int number : {root, left, right, Size(moments.sums)}) out.Int(number);
    WriteSums({{&moments.frames, 1}, moments.sums}, out);
  }
}

void AddAnswer(BinaryReader& in, TreeStats& total) {
  for (int left = in.Count(); left > 0; --left) {
    const std::tuple context{in.Int(), in.Int(), in.Int()};
    Moments moments{0, std::vector<double>(in.Count(sizeof(double)))};
    AddSums(in, {{&moments.frames, 1}, moments.sums});
    total.contexts[context] += moments;
  }
}

void WriteAnswer(const std::vector<PhonePair>& pairs, BinaryWriter& out) {
  out.Int(Size(pairs));
  for (const auto& [intended, heard] : pairs) {
    out.Array(intended);
    out.Array(heard);
  }
}

void AddAnswer(BinaryReader& in, std::vector<PhonePair>& total) {
  for (int left = in.Count(); left > 0; --left) {
    total.push_back({in.Array<Phone>(), in.Array<Phone>()});
  }
}

}  // namespace meant
