#pragma once

#include "meant/report/experiment.h"
#include "meant/report/html.h"

namespace meant {

/// Test recordings as said, heard and corrected. They are ranked by the errors that wfst saves
/// over mllr, and the first, the middle and the last are shown. Empty unless both were run.
Html SampleSection(const Experiment& experiment, const SpeakerResults& speaker);

}  // namespace meant
