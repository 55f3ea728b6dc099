#pragma once

#include <string>
#include <vector>

#include "meant/enrol/enroll.h"
#include "meant/report/catalogue.h"

namespace meant {

/// In a few sentences: what enrolment gained in the folds, and the speaker's strongest confusions.
/// With no training it is one sentence, since that must be quick.
std::vector<std::string> SummariseEnrolment(const Profile& profile, const EnrolmentOutcome& outcome,
                                            bool has_trained);

/// In plain words: the errors to expect, and whether more recordings would help.
std::string Advice(const Profile& profile, const Catalogue& t = {});

/// What it did worst on, and then sentences with the sounds that it has heard least.
std::vector<std::string> WhatToRecordNext(const Profile& profile);

}  // namespace meant
