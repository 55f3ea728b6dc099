// The corrector beside OpenFst's composition and shortest path, on a profile's C and D∘G.
#include <fst/arcsort.h>
#include <fst/compose.h>
#include <fst/shortest-path.h>

#include <cstdio>

#include "bench/timing.h"
#include "meant/base/parallel.h"
#include "meant/confusion/corrector.h"
#include "meant/graph/vector_fst.h"
#include "meant/graph/word_graph.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/steps.h"
#include "meant/profile/profile.h"

namespace meant::bench {
namespace {

using fst::StdVectorFst;

StdVectorFst SortedByInput(const StaticGraph& graph, float scale) {
  StdVectorFst machine = ToVectorFst(graph, [&](StateId, Arc arc) {
    arc.cost *= scale;
    return arc;
  });
  for (StateId state = 0; state < graph.num_states(); ++state) {
    machine.SetFinal(state, scale * graph.FinalCost(state));
  }
  fst::ArcSort(&machine, fst::ILabelCompare<fst::StdArc>());
  return machine;
}

StdVectorFst AsAcceptor(const Lattice& heard, float acoustic_scale) {
  StdVectorFst machine;
  machine.AddStates(heard.num_nodes());
  machine.SetStart(0);
  machine.SetFinal(heard.num_nodes() - 1, 0);
  for (const LatticeArc& arc : heard.arcs) {
    machine.AddArc(arc.from, {arc.phone, arc.phone, acoustic_scale * arc.acoustic_cost, arc.to});
  }
  return machine;
}

std::vector<Word> ShortestWords(const StdVectorFst& heard, const StdVectorFst& c,
                                const StdVectorFst& dg) {
  StdVectorFst intended, whole, best;
  fst::Compose(heard, c, &intended);
  fst::Compose(intended, dg, &whole);
  fst::ShortestPath(whole, &best);
  std::vector<Word> words;
  for (int state = best.Start(); state != fst::kNoStateId && best.NumArcs(state) > 0;) {
    const fst::StdArc arc = fst::ArcIterator<StdVectorFst>(best, state).Value();
    if (arc.olabel != kNoWord) words.push_back(arc.olabel);
    state = arc.nextstate;
  }
  return words;
}

void Compare(const char* kind, const std::vector<Lattice>& inputs, const Profile& profile) {
  CorrectionOptions options =
      ForCorrector(profile.Hmms("this benchmark").methods.at(Method::kWfst).tuning);
  options.word_penalty = 0;
  const StaticGraph dg = WithoutPositions(profile.Hmms("this benchmark").word_graph,
                                          profile.Hmms("this benchmark").model.phones.size());
  const Corrector corrector(profile.Hmms("this benchmark").paper.wfst, dg);
  const StdVectorFst peers_c =
      SortedByInput(profile.Hmms("this benchmark").paper.wfst, options.confusion_scale);
  const StdVectorFst peers_dg = SortedByInput(dg, 1);
  double ours = 0;
  double peers = 0;
  int same = 0;
  for (const Lattice& heard : inputs) {
    const StdVectorFst acceptor = AsAcceptor(heard, options.acoustic_scale);
    std::vector<Word> our_words, peers_words;
    ours += CpuSeconds([&] { our_words = corrector.Correct(heard, options).words; });
    peers += CpuSeconds([&] { peers_words = ShortestWords(acceptor, peers_c, peers_dg); });
    same += our_words == peers_words ? 1 : 0;
  }
  std::printf("Correcting phone %s, CPU s, beside OpenFst\t%.3f\t%.2f\t%.4f\tat most 0.05\n", kind,
              ours, peers, ours / peers);
  std::printf("  with the same answer, of all\t%d\t%d\t%.3f\tat least 0.99\n", same, Size(inputs),
              static_cast<double>(same) / Size(inputs));
}

void Run(const std::string& profile_path, const std::string& data) {
  SetJobs(1);
  const Profile profile = Profile::Load(profile_path);
  const PackedGmms gmms(profile.Hmms("this benchmark").model.gmms,
                        profile.Hmms("this benchmark").paper.mllr.means);
  const PhoneRecogniser for_strings(profile.Hmms("this benchmark").model, {false, true, false});
  const PhoneRecogniser for_lattices(profile.Hmms("this benchmark").model, {});
  Reporter silent;
  const std::vector<Recording> recordings = ReadDataDirectory(data, {}, silent);
  const RecordingSet set(recordings, profile.Hmms("this benchmark").model.front_end,
                         RecordingSet::Cut::kPieces, profile.Hmms("this benchmark").mean);
  std::vector<Lattice> strings, lattices;
  for (int n = 0; n < Size(recordings); ++n) {
    for (const Speech& speech : set.Segments(n)) {
      GmmScorer scorer(gmms, set.Features(n, speech));
      strings.push_back(for_strings.Hear(scorer).lattice);
      lattices.push_back(for_lattices.Hear(scorer).lattice);
    }
  }
  Compare("strings", strings, profile);
  Compare("lattices", lattices, profile);
}

}  // namespace
}  // namespace meant::bench

int main(int argc, char** argv) {
  return meant::bench::Main(argc, 2, "bench-correction PROFILE DATA",
                            [&] { meant::bench::Run(argv[1], argv[2]); });
}
