#include "meant/search/alignment.h"

#include <algorithm>

namespace meant {

std::vector<Phone> PhonesOf(const Alignment& alignment) {
  return MapEach(alignment, [](const AlignedPhone& aligned) { return aligned.phone; });
}

Triphone TriphoneAt(const Alignment& alignment, int index) {
  return {index > 0 ? alignment[index - 1].phone : kSilence, alignment[index].phone,
          index + 1 < Size(alignment) ? alignment[index + 1].phone : kSilence};
}

std::vector<Occupancy> Occupancies(const Alignment& alignment, const HmmSet& hmms) {
  std::vector<Occupancy> occupancies;
  for (int i = 0; i < Size(alignment); ++i) {
    const auto pdfs = hmms.Pdfs(TriphoneAt(alignment, i));
    for (int state = 0; state < kHmmStates; ++state) {
      for (int left = alignment[i].frames[state]; left > 0; --left) {
        occupancies.push_back({Size(occupancies), pdfs[state], 1, left == 1 ? 1.0F : 0.0F});
      }
    }
  }
  return occupancies;
}

std::vector<Occupancy> SpeechOnly(std::vector<Occupancy> occupancies, const HmmSet& hmms) {
  const auto silence = hmms.Pdfs({kSilence, kSilence, kSilence});
  const auto is_silence = [&](const Occupancy& occupancy) {
    return std::find(silence.begin(), silence.end(), occupancy.pdf) != silence.end();
  };
  occupancies.erase(std::remove_if(occupancies.begin(), occupancies.end(), is_silence),
                    occupancies.end());
  return occupancies;
}

}  // namespace meant
