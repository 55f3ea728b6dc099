#pragma once

#include "meant/confusion/edit/edit_model.h"
#include "meant/graph/graph.h"

namespace meant {

/// C for integrated decoding: it reads heard phones, and writes intended ones marked with their
/// word position. Confusions less likely than `least_probability` are left out, since each one
/// multiplies the triphones to search. Every word keeps at least one heard phone, so there is no
/// ε-cycle.
StaticGraph BuildContextTransducer(const EditModel& model, double least_probability);

}  // namespace meant
