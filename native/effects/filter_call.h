#pragma once

#include "compose/plan.h"
#include "media/filter_catalogue.h"

namespace cutty {

// Refuses whatever the filter's description does not offer.
FilterCall filterCallFor(const PlanEffect& effect, Flicks time);

}  // namespace cutty
