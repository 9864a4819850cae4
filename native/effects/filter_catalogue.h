#pragma once

#include "compose/plan.h"
#include "effects/description.h"
#include "effects/filter_graph.h"

namespace cutty {

// FFmpeg's filters with one input and one output, as effects named `ff-` and the filter. Nothing that is offered can
// reach the network, load a library or write a file, and files are read only through parameters of the type `file`.
std::vector<EffectDescription> describeFilters();

// Refuses whatever the descriptions do not offer.
FilterCall filterCallFor(const PlanEffect& effect, Flicks time);

// Whether `name` is among the words of `list`.
bool isListed(std::string_view name, std::string_view list);

}  // namespace cutty
