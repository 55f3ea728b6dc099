// From audio to the vectors that a model scores: cepstra, less the speaker's mean, in context.
#pragma once

#include <string_view>
#include <vector>

#include "meant/audio/audio.h"
#include "meant/base/binary.h"
#include "meant/base/matrix.h"
#include "meant/features/mfcc.h"

namespace meant {

/// The mean cepstrum of speech. Pauses are left out, so that their length does not matter.
class SpeechMean {
 public:
  void Add(const Matrix& cepstra);
  SpeechMean& operator+=(const SpeechMean& other);
  /// Empty until a frame has been added.
  std::vector<float> Mean() const;

 private:
  std::vector<double> sums_;
  double frames_ = 0;
};

/// How frames become cepstra. The numbers are stored in models.
enum class Analysis { kMfcc = 0, kPlp = 1, kLpc = 2 };

/// "plp" and "lpc" name theirs. Any other front end is a setting of the MFCCs.
Analysis AnalysisNamed(std::string_view front_end);

struct FrontEnd {
  static constexpr int kFramesPerSecond = 100;

  Mfcc mfcc;
  /// If not empty, projects a window of cepstra, oldest first. Otherwise deltas are added.
  Matrix projection;
  Analysis analysis = Analysis::kMfcc;

  int num_cepstra() const { return mfcc.options().num_cepstra; }
  int sample_rate() const { return mfcc.options().sample_rate; }
  int dimension() const;
  /// The frames of cepstra that a feature vector depends on, each side of its own.
  int context() const;
  /// At any sample rate, as other toolkits give them.
  Matrix RawCepstra(Audio audio) const;
  /// The same, but energy is relative to the loudest frames, so gain does not matter.
  Matrix Cepstra(Audio audio) const;
  /// `mean` may be empty, for cepstra that are normalised already.
  Matrix Features(Matrix cepstra, const std::vector<float>& mean = {}) const;

  void Write(BinaryWriter& out) const;  ///< Nothing may follow it in its section.
  static FrontEnd Read(BinaryReader& in);
};

inline double FrameSeconds(int frame) { return 1.0 * frame / FrontEnd::kFramesPerSecond; }

void SubtractMean(const std::vector<float>& mean, Matrix& frames);

/// Repeats the first frame before the others, and the last after them.
Matrix PadEdges(const Matrix& frames, int before, int after);

/// Maps each frame x to A x + b, where `transform` is [A b]. An empty one is the identity.
Matrix ApplyAffine(const Matrix& transform, Matrix frames);

}  // namespace meant
