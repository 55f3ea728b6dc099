#include "meant/search/lattice_io.h"

#include <gmock/gmock.h>

#include <cstdint>
#include <limits>
#include <map>

#include "meant/base/byte_stream.h"
#include "meant/base/error.h"
#include "meant/base/text_reader.h"
#include "meant/search/path.h"
#include "meant/search/slf.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

std::vector<NamedLattice> Read(const std::string& path) {
  ByteStream in(path);
  return ReadKaldiLattices(in, [](int label) { return label; });
}

std::vector<NamedLattice> ReadText(const std::string& text) {
  return Read(testing::TemporaryFolder().Write("lats", text));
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
      {"a\n0 1 2 2 2 0,0\n", "lats:2: expected FROM TO LABEL WEIGHT"},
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
  const auto lattices = Read(testing::SharedPath("interop/phone_lats.txt.ark"));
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

std::string AsText(const std::vector<NamedLattice>& lattices) {
  std::string text;
  for (const auto& [id, lattice] : lattices) text += FormatKaldiLattice(id, lattice);
  return text;
}

template <typename... Numbers>
std::string Bytes(Numbers... numbers) {
  std::string bytes;
  (bytes.append(reinterpret_cast<const char*>(&numbers), sizeof numbers), ...);
  return bytes;
}

std::string Header(const std::string& arcs, std::int64_t start, std::int64_t states) {
  return Bytes(2125659606, 6) + "vector" + Bytes(static_cast<int>(arcs.size())) + arcs +
         Bytes(2, 0, std::int64_t{3}, start, states, std::int64_t{0});
}

const std::string kCompact = "a " + Header("compactlattice44", 1, 2) +
                             Bytes(0.5F, 0.0F, 0, std::int64_t{0}) +
                             Bytes(HUGE_VALF, HUGE_VALF, 0, std::int64_t{2}) +
                             Bytes(7, 7, 1.5F, 20.0F, 1, 99, 0) + Bytes(8, 8, 2.0F, 10.0F, 0, 0);

TEST(KaldiLattices, AreTheSameInEveryForm) {
  const std::string expected = AsText(ReadText("a\n0 1 7 1.5,20,99\n0 1 8 2,10,\n1 0.5,0,\n"));
  EXPECT_THAT(expected, HasSubstr("0\t1\t7\t1.5,20,1\n0\t1\t8\t2,10,1\n1\t2\t0\t0.5,0,\n"));
  EXPECT_EQ(AsText(ReadText("a\n0 1 99 7 1.5,20\n0 1 0 8 2,10\n1 0.5,0\n")), expected);
  EXPECT_EQ(AsText(ReadText(kCompact)), expected);
  EXPECT_EQ(
      AsText(ReadText("a " + Header("lattice8", 0, 2) + Bytes(HUGE_VAL, HUGE_VAL, std::int64_t{2}) +
                      Bytes(99, 7, 1.5, 20.0, 1) + Bytes(0, 8, 2.0, 10.0, 1) +
                      Bytes(0.5, 0.0, std::int64_t{0}))),
      expected);
  const auto two = ReadText(kCompact + "empty " + Header("lattice4", -1, 0));
  EXPECT_EQ(two.at(1).id, "empty");
  EXPECT_EQ(two.at(1).lattice.num_nodes(), 0);
}

TEST(KaldiLattices, InBinaryAreRefusedWhenCutShortOrOfHugeSizes) {
  for (std::size_t size = 6; size < kCompact.size(); ++size) {
    EXPECT_ERROR(ReadText(kCompact.substr(0, size)), "cut short");
  }
  const std::string header = "a " + Header("compactlattice44", 0, INT64_MAX);
  EXPECT_ERROR(ReadText(header + Bytes(0.0F, 0.0F, 0, INT64_MAX)), "cut short");
  EXPECT_ERROR(ReadText(header + Bytes(0.0F, 0.0F, INT32_MAX)), "a length is out of range");
  EXPECT_ERROR(ReadText(header + Bytes(NAN, 0.0F)), "a cost is not a number");
  EXPECT_ERROR(ReadText("a " + Header("standard", 0, 1)), "is not one of Kaldi's lattices");
  EXPECT_ERROR(ReadText(kCompact + kCompact), "\"a\" has a lattice already");
}

/// The id, the labels and the acoustic cost of each lattice's best path.
std::string BestOfSlf(const std::string& text) {
  std::vector<std::string> labels{""};
  TextReader in(text, "x.slf");
  std::string best;
  for (const auto& [id, lattice] : ReadSlf(in, [&](const std::string& label) {
         labels.push_back(label);
         return static_cast<int>(labels.size()) - 1;
       })) {
    const Path path = BestPath(lattice, {kLatticeAcousticScale, 0});
    best += id + ":";
    for (const TimedPhone& label : path.phones) best += labels[label.phone] + "/";
    best += std::to_string(std::lround(path.acoustic_cost)) + " ";
  }
  return best;
}

TEST(Slf, TakesLabelsFromLinksOrNodesAndWeighsThemAsItsHeaderSays) {
  const std::string links =
      "N=3 L=3\nI=0 t=0.0\nI=1\nI=2\nJ=0 S=0 E=2 W=one a=-100 l=-5\n"
      "J=1 S=0 E=1 W=won a=-60 l=-1\nJ=2 S=1 E=2 W=a a=-50 l=-1\n";
  EXPECT_EQ(BestOfSlf(links), ":one/100 ");                               // 105 to 112
  EXPECT_EQ(BestOfSlf("lmscale=4\n" + links), ":won/a/110 ");             // 120 to 118
  EXPECT_EQ(BestOfSlf("lmscale=4 wdpenalty=-3\n" + links), ":one/100 ");  // 123 to 124
  EXPECT_EQ(BestOfSlf("U=a\n" + links + "UTTERANCE=b base=10\n" + links), "a:one/100 b:one/230 ");
  EXPECT_EQ(
      BestOfSlf("# comment\nVERSION=1.0\nNODES=4 LINKS=4\nI=3 WORD=first\nI=2 W=no\nI=1 W=yes\n"
                "I=0 W=!NULL\nJ=0 START=3 END=2 acoustic=-9\nJ=1 S=3 E=1 a=-8\nJ=2 S=2 E=0\n"
                "J=3 S=1 E=0\n"),
      ":first/yes/8 ");
}

TEST(Slf, FollowsPosteriorsWhereThereIsNoLanguageModel) {
  EXPECT_EQ(BestOfSlf("start=0\nend=1\nN=3 L=3\nJ=0 S=0 E=1 W=x a=-1 p=0.3\n"
                      "J=1 S=0 E=1 W=y a=-50 p=0.7\nJ=2 S=2 E=1 W=stray p=1\n"),
            ":y/50 ");
}

TEST(Slf, UndoesQuotesAndEscapesButKeepsBareApostrophes) {
  EXPECT_EQ(BestOfSlf("N=5 L=4\nJ=0 S=0 E=1 W=\"new york\"\nJ=1 S=1 E=2 W='em v=1\n"
                      "J=2 S=2 E=3 W=\\'tis\nJ=3 S=3 E=4 W=caf\\303\\251\n"),
            ":new york/'em(1)/'tis/café/0 ");
}

TEST(Slf, NamesTheLineAndTheFault) {
  const std::map<std::string, std::string> faults{
      {"N=2 L=2\nJ=0 S=0 E=1\n", "x.slf:1: L=2, but the lattice has 1 link"},
      {"N=2 L=1\nJ=0 S=0 E=9\n", "x.slf:2: node 9 is past N=2"},
      {"N=2 L=1\nJ=0 S=0\n", "x.slf:2: expected E="},
      {"N=2 L=1\nJ=0 S=0 E=1 a=nan\n", "x.slf:2: a= takes a number"},
      {"N=2 L=2\nJ=0 S=0 E=1\nJ=1 S=1 E=0\n", "has a cycle"},
      {"I=0\n", "x.slf:1: nodes and links must follow"},
      {"SUBLAT=digits\n", "sub-lattices"},
      {"N=1 L=0 word\n", "x.slf:1: \"word\" is not NAME=VALUE"}};
  for (const auto& fault : faults) EXPECT_ERROR(BestOfSlf(fault.first), fault.second);
}

}  // namespace
}  // namespace meant
