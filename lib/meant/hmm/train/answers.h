// What a shard answers to a task. WriteAnswer keeps every bit, and AddAnswer adds what it wrote to
// a total of the same shape.
#pragma once

#include <vector>

#include "meant/confusion/alignment.h"
#include "meant/hmm/acoustic/gmm_stats.h"
#include "meant/hmm/train/projections.h"
#include "meant/hmm/train/tree_building.h"

namespace meant {

void WriteAnswer(const GmmStats& stats, BinaryWriter& out);
void WriteAnswer(const LdaStats& stats, BinaryWriter& out);
void WriteAnswer(const RowStats& stats, BinaryWriter& out);
void WriteAnswer(const TreeStats& stats, BinaryWriter& out);
void WriteAnswer(const std::vector<PhonePair>& pairs, BinaryWriter& out);

void AddAnswer(BinaryReader& in, GmmStats& total);
void AddAnswer(BinaryReader& in, LdaStats& total);
void AddAnswer(BinaryReader& in, RowStats& total);
void AddAnswer(BinaryReader& in, TreeStats& total);
void AddAnswer(BinaryReader& in, std::vector<PhonePair>& total);

}  // namespace meant
