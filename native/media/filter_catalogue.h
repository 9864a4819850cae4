#pragma once

#include "media/description.h"
#include "media/filter_graph.h"

namespace cutty {

// FFmpeg's filters with one input and one output, as effects named `ff-` and the filter. Nothing that is offered can
// reach the network, load a library or write a file, and files are read only through parameters of the type `file`.
std::vector<EffectDescription> describeFilters();

// Null where there is none of that name.
const EffectDescription* allowedFilter(const std::string& effect);
// An offered filter's option by any of its names, or with none by its place. Empty where it is unknown or names a file.
std::string allowedOption(const std::string& filter, const std::string& name, size_t place);
// Whether `name` is among the words of `list`.
bool isListed(std::string_view name, std::string_view list);

}  // namespace cutty
