// The tags, stream labels and rotation that the user has asked for. They override what the sources had.
#pragma once

#include "render/outputs.h"

namespace cutty {

// Call this once the output has all its streams, in their final order.
void applyFinishing(const RenderRun& run);

// Names what was asked for and is not in `written`, which is the output as read back. With null, names all of it.
std::vector<std::string> finishingMissingFrom(const RenderRun& run, const AVFormatContext* written);

}  // namespace cutty
