// The metadata that an output takes from its sources.
#pragma once

#include "render/outputs.h"

namespace cutty {

// Copies tags, chapters, side data, cover art and attachments. Streams that have packets are added to `outputs`.
void copyMetadata(const RenderRun& run, std::vector<std::unique_ptr<Output>>& outputs);

// Chooses how an MP4 stores its tags. Call this once they are all set.
void makeRoomForTags(const RenderRun& run);

// The names of the sources' tags that should be in the output. Call this before writing: muxers rename tags.
std::vector<std::string> tagsToKeep(const RenderRun& run);
// Reads the written file back, and adds a notice of the metadata that its format did not keep.
void reportLostMetadata(const RenderRun& run, const std::vector<std::string>& tags);

}  // namespace cutty
