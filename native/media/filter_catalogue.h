#pragma once

#include "media/description.h"
#include "media/filter_graph.h"

namespace cutty {

// Describes FFmpeg's filters with one input and one output, as effects named `ff-` plus the filter. No allowed filter
// can reach the network, load a library or write a file, and files are read only through parameters of type `file`.
std::vector<EffectDescription> describeFilters();

// Returns null if no allowed filter has this effect name.
const EffectDescription* allowedFilter(const std::string& effect);
// Resolves an allowed filter's option by any of its names, or by its position if `name` is empty. Returns an empty
// string if the option is unknown or names a file.
std::string allowedOption(const std::string& filter, const std::string& name, size_t place);
// Whether `name` is among the words of `list`.
bool isListed(std::string_view name, std::string_view list);

}  // namespace cutty
