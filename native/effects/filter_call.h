#pragma once

#include "compose/plan.h"
#include "media/filter_catalogue.h"

namespace cutty {

// The FFmpeg filter and options for an `ff-` effect at `time`. Only options in the filter's description are passed.
FilterCall filterCallFor(const PlanEffect& effect, Flicks time);

}  // namespace cutty
