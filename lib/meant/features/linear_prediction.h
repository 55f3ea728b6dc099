// Cepstra of all-pole models, whose order is one less than the number of cepstra. As with Mfcc,
// there is a row for each whole frame, column 0 is the log energy, and the samples are on the
// 16-bit scale at the options' rate. The frames and filters are those of `mel`.
#pragma once

#include "meant/features/mfcc.h"

namespace meant {

/// Hermansky's perceptual linear prediction, on mel filters as Kaldi has it: the model is fitted to
/// the cube roots of the filters' energies, weighted for equal loudness.
Matrix PlpCepstra(const Mfcc& mel, Span<const float> samples);

/// The model is fitted to the frame itself, by the autocorrelation method. The predictor's own
/// coefficients are not given, since a microphone's colouring is no constant offset in them.
Matrix LpcCepstra(const Mfcc& mel, Span<const float> samples);

}  // namespace meant
