// What reports are drawn from. The pages are drawn too, since wild figures reach the plots.
#include "fuzz/targets.h"
#include "meant/report/experiment_page.h"
#include "meant/report/outline.h"

namespace meant::testing {
namespace {

void ReadResults(const std::string& bytes) {
  const std::string results = AsFolder(WithoutSlashes(bytes), "work/results",
                                       {"speakers", "about", "intelligibility", "groups"});
  for (const std::string speaker : {"work/results/a", "work/results/b"}) {
    AsFile("u yes no\n", speaker + "/reference");
    AsFile("u yes\n", speaker + "/4/base.hyp");
  }
  ExperimentPage(ReadExperiment(results + "/..", Silent()));
}

void ReadOutlined(const std::string& bytes) {
  ReadOutline(AsFolder(WithoutSlashes(bytes), "outline", {"outline", "t.csv"}) + "/outline");
}

const AddFuzzTarget kTargets[]{
    {"results",
     {ReadResults, Just({"a first\nb second one\n\ftitle T\nnote N\n\fa,62.5%\nsecond one;7\n"
                         "\fa low\nb high\n"})}},
    {"outline",
     {ReadOutlined, Just({"title T\ny-axis Y\ntable t.csv C\nbars t.csv C\nlines t.csv C\n"
                          "points t.csv C\n\fx,\"a, b\",c\n1,2.5,\n2,3,4\n"})}}};

}  // namespace
}  // namespace meant::testing
