// Transcription with no profile: a speaker's recordings adapt the model to each other.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "meant/speaker/transcript.h"

namespace meant {

/// A transcript, or why the audio could not be read.
using Outcome = std::variant<Transcript, std::string>;

struct UnenrolledOptions {
  /// Where the model was trained speaker-adaptively, a first pass gives an fMLLR transform for a
  /// second. Off, the speaker-independent Gaussians alone are used.
  bool adapt = true;
  DetailOptions details;
};

class UnenrolledTranscriber {
 public:
  /// All must outlive it.
  UnenrolledTranscriber(const Model& model, const Lexicon& lexicon, const StaticGraph& word_graph,
                        const UnenrolledOptions& options);

  /// One outcome for each recording, in order. Those of one named speaker share their cepstral mean
  /// and transform.
  std::vector<Outcome> Transcribe(const std::vector<Recording>& recordings,
                                  Reporter& reporter) const;

  const FrontEnd& front_end() const { return model_.front_end; }

  /// One speaker's sentences as they come. Each is normalised by those so far, and transformed by
  /// what was learnt from those before it.
  class Session {
   public:
    explicit Session(const UnenrolledTranscriber& transcriber);

    Transcript Transcribe(const Segment& sentence);
    /// A step of its own, so that nobody waits for it to see the words.
    void Adapt(const Segment& sentence);

   private:
    const UnenrolledTranscriber& transcriber_;
    SpeechMean speech_;
    const PackedGmms* gender_ = nullptr;
    RowStats stats_;
    Matrix transform_;
  };

 private:
  void Append(const Segment& segment, const std::vector<float>& mean, const Matrix& transform,
              Transcript& transcript) const;
  std::vector<Occupancy> FirstPass(const PackedGmms& gmms, const Matrix& features) const;
  const PackedGmms& LikeliestGender(const Matrix& features) const;
  Matrix EstimateTransform(const std::vector<Matrix>& features) const;
  std::vector<Outcome> TranscribeSpeaker(const std::vector<AudioSource>& sources,
                                         ProgressCounter& progress) const;

  const Model& model_;
  const Lexicon& lexicon_;
  UnenrolledOptions options_;
  TwoPassDecoders decoders_;
  PackedGmms gmms_;
  std::vector<PackedGmms> genders_;
  PersonalSystem second_pass_;
  std::optional<PersonalAcoustics> acoustics_;
  std::optional<RowStats> fmllr_prior_;
};

}  // namespace meant
