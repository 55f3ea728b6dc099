// Shows that the check can fail: the sanitizer must report this misuse of the library.
#include "meant/base/parallel.h"
#include "meant/confusion/paper/counts.h"

int main() {
  using namespace meant;
  ConfusionCounts shared(ConfusionPhones(PhoneSet({"A", "B"})));
  const PhoneAlignment a_for_b{{kFirstSpeechPhone, kFirstSpeechPhone + 1}};
  std::atomic<int> started{0};
  ParallelFor(2, [&](int /*index*/) {
    for (++started; started < 2;) continue;  // One thread must not take both items.
    shared.Add(a_for_b, false);
  });
}
