#include "meant/search/lattice_io.h"

#include <gmock/gmock.h>

#include <limits>
#include <map>

#include "meant/base/error.h"
#include "meant/base/text_reader.h"
#include "support/files.h"

namespace meant {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Phone Unchanged(int label) { return label; }

std::vector<NamedLattice> ReadText(const std::string& text) {
  return ReadKaldiLattices(testing::TemporaryFolder().Write("lats", text), Unchanged);
}

TEST(KaldiLattices, AreSortedByTimeAndLoseStatesOffEveryPath) {
  const auto lattices = ReadText(
      "7 \n5 9 2 1,10,4_4_4\n5 3 3 2,20,4\n3 9 4 0,0,4_4\n3 8 5\n6 9 6\n9\n\n"
      "8 \n\nlast\n0 1.5,2,\n");
  ASSERT_EQ(lattices.size(), 3U);
  EXPECT_THAT(lattices[0].lattice.frames, ElementsAre(0, 1, 3, 3));
  const std::string text = FormatKaldiLattice(lattices[0].id, lattices[0].lattice);
  EXPECT_EQ(
      text,
      "7 \n0\t2\t2\t1,10,1_1_1\n0\t1\t3\t2,20,1\n1\t2\t4\t0,0,1_1\n2\t3\t0\t0,0,\n3\t0,0,\n\n");
  EXPECT_THAT(ReadText(text)[0].lattice.frames, ElementsAre(0, 1, 3, 3, 3));
  EXPECT_EQ(lattices[1].lattice.num_nodes(), 0);
  EXPECT_EQ(lattices[2].lattice.arcs.at(0).graph_cost, 1.5);
}

TEST(KaldiLattices, NameTheLineAndTheFault) {
  const std::map<std::string, std::string> faults{
      {"0 1 2\n", "lats:1: expected an utterance id"},
      {"a\n0 1 2\n1 0 2\n1\n", "lats:1: the lattice \"a\" has a cycle"},
      {"a\n0 1 AA\n", "lats:2: \"AA\" is not a label"},
      {"a\n0 1 2 0.5\n", "lats:2: \"0.5\" is no weight"},
      {"a\n0 1 2 nan,0,\n", "lats:2: \"nan,0,\" is no weight"},
      {"a\n0 1 2 2 0,0\n", "lats:2: expected FROM TO LABEL WEIGHT"},
      {"a\n0\n\na\n", "lats:4: \"a\" has a lattice already"}};
  for (const auto& fault : faults) {
    EXPECT_THAT([&] { ReadText(fault.first); }, ThrowsMessage<InputError>(HasSubstr(fault.second)));
  }
}

TEST(KaldiLattices, HaveTheBestPathsThatKaldiFound) {
  MEANT_SKIP_WITHOUT_SHARED();
  std::map<Phone, std::string> names{{kNoPhone, ""}};
  for (TextReader in(testing::SharedPath("interop/phones.txt")); in.Next();) {
    names.emplace(static_cast<Phone>(in.Number(1, "a label")), ' ' + std::string(in.fields()[0]));
  }
  const auto lattices =
      ReadKaldiLattices(testing::SharedPath("interop/phone_lats.txt.ark"), Unchanged);
  ASSERT_EQ(lattices.size(), 3U);
  TextReader expected(testing::SharedPath("interop/phone_lats.best.txt"));
  for (const auto& [id, lattice] : lattices) {
    EXPECT_TRUE(std::is_sorted(lattice.frames.begin(), lattice.frames.end()));
    std::vector<std::pair<double, std::string>> best(lattice.num_nodes(),
                                                     {std::numeric_limits<double>::max(), ""});
    best[0] = {0, id};
    for (const LatticeArc& arc : lattice.arcs) {
      const auto& [cost, path] = best[arc.from];
      best[arc.to] = std::min(best[arc.to], {cost + arc.graph_cost + 0.1 * arc.acoustic_cost,
                                             path + names.at(arc.phone)});
    }
    ASSERT_TRUE(expected.Next());
    EXPECT_EQ(best.back().second, expected.line());
  }
}

}  // namespace
}  // namespace meant
