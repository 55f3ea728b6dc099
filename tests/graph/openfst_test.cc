#include "meant/graph/openfst.h"

#include <gmock/gmock.h>

#include <cmath>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "support/files.h"

namespace meant {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

class OpenFstFile : public ::testing::Test {
 protected:
  void Write(const Arc& arc) {
    GraphBuilder graph;
    graph.SetFinal(graph.AddState(), 0.25);
    graph.AddArc(0, arc);
    graph.AddArc(0, {1, 0, 0.5, 0});
    WriteOpenFst(path_, graph.Build(), phones_, words_);
  }
  void ExpectRefusal(const std::string& cause) const {
    EXPECT_THAT([&] { ReadOpenFst(path_); },
                ThrowsMessage<InputError>(::testing::AllOf(HasSubstr(path_), HasSubstr(cause))));
  }

  testing::TemporaryFolder folder_;
  std::string path_ = folder_.Path("a.fst");
  std::vector<std::string> phones_{"<eps>", "SIL", "AH"};
  std::vector<std::string> words_{"<eps>", "café"};
};

TEST_F(OpenFstFile, ComesBackWithItsNamesAndSortedArcs) {
  Write({2, 1, 1.5, 1});
  const NamedGraph read = ReadOpenFst(path_);
  EXPECT_EQ(read.input_names, phones_);
  EXPECT_EQ(read.output_names, words_);
  ASSERT_EQ(read.graph.num_states(), 2);
  EXPECT_EQ(read.graph.FinalCost(0), kInfiniteCost);
  EXPECT_EQ(read.graph.FinalCost(1), 0.25);
  ASSERT_EQ(read.graph.num_arcs(), 2);
  EXPECT_THAT(read.graph.Arcs(0)[0], ::testing::FieldsAre(1, 0, 0.5, 0));
  EXPECT_THAT(read.graph.Arcs(0)[1], ::testing::FieldsAre(2, 1, 1.5, 1));
}

TEST_F(OpenFstFile, IsRefusedWithItsFault) {
  Write({2, 1, 0, 7});
  ExpectRefusal("state 0 has an arc to a state that does not exist");
  Write({3, 1, 0, 1});
  ExpectRefusal("label is no symbol");
  Write({2, 1, NAN, 1});
  ExpectRefusal("impossible cost");
  folder_.Write("a.fst", "0 1 a b\n1\n");
  ExpectRefusal("fstcompile");
}

TEST_F(OpenFstFile, IsRefusedWhereverItIsCutShort) {
  Write({2, 1, 0, 1});
  const std::string whole = ReadFile(path_);
  for (int size = 4; size < Size(whole); ++size) {
    folder_.Write("a.fst", whole.substr(0, size));
    ExpectRefusal("damaged");
  }
}

TEST_F(OpenFstFile, IsSoundOrRefusedWhicheverByteIsChanged) {
  Write({2, 1, 0, 1});
  const std::string whole = ReadFile(path_);
  for (int i = 0; i < Size(whole); ++i) {
    std::string changed = whole;
    changed[i] ^= 0x40;
    try {
      const NamedGraph read = ReadOpenFst(folder_.Write("a.fst", changed));
      for (const Arc& arc : read.graph.Arcs(0)) EXPECT_LT(arc.next, read.graph.num_states());
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), HasSubstr(path_));
    }
  }
}

TEST_F(OpenFstFile, CannotHoldAWordSpeltAsEpsilon) {
  words_.push_back("<eps>");
  EXPECT_THAT([&] { Write({2, 2, 0, 1}); }, ThrowsMessage<InputError>(HasSubstr("\"<eps>\"")));
}

}  // namespace
}  // namespace meant
