// What the single steps read: phones, lattices, confusions and transducers.
#include "fuzz/targets.h"
#include "meant/confusion/corrector.h"
#include "meant/confusion/paper/text_format.h"
#include "meant/confusion/paper/transducer.h"
#include "meant/confusion/phone_files.h"
#include "meant/graph/openfst.h"
#include "meant/graph/small_graphs.h"

namespace meant::testing {
namespace {

const PhoneSet& Phones() {
  static const PhoneSet phones({"A", "B"});
  return phones;
}

/// With a substitution, and a run each of insertions and deletions.
ConfusionCounts SomeCounts() {
  return CountConfusions({{{2, 3}, {2, 2}}, {{2}, {2, 3, 3}}, {{3, 2, 2}, {3}}},
                         ConfusionPhones(Phones()), {});
}

void ReadCounts(const std::string& bytes) { Smooth(ReadConfusionCounts(AsFile(bytes)), {}); }
void ReadModel(const std::string& bytes) {
  BuildConfusionTransducer(ReadConfusionModel(AsFile(bytes)));
}
Inputs CountSeeds() { return {ToText(SomeCounts())}; }
Inputs ModelSeeds() { return {ToText(Smooth(SomeCounts(), {}))}; }

void ReadPhones(const std::string& bytes) {
  const std::string folder = AsFolder(bytes, "phones", {"list", "intended", "heard"});
  ReadPhonePairs(folder + "/intended", folder + "/heard",
                 ConfusionPhones(ReadPhoneList(folder + "/list")), Silent());
}

Inputs TransducerSeeds() {
  const StaticGraph graph = BuildPhoneLoop(Matrix(Phones().size(), Phones().size()));
  const auto with = [&](const std::vector<std::string>& names) {
    return Written([&](const std::string& path) { WriteOpenFst(path, graph, names, names); });
  };
  return {with({}), with(Phones().names())};
}

const AddFuzzTarget kTargets[]{
    {"confusion-counts", {ReadCounts, CountSeeds}},
    {"confusion-model", {ReadModel, ModelSeeds}},
    {"phone-strings",
     {ReadPhones, Just({"<eps> 0\nAH0 1\nk 2\n#0 3\n\fu AH K\n\fu sil K <eps>\n"})}},
    {"openfst", {[](const std::string& bytes) { ReadOpenFst(AsFile(bytes)); }, TransducerSeeds}}};

}  // namespace
}  // namespace meant::testing
