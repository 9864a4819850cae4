// What an output takes from its sources besides picture, sound and subtitles.
#pragma once

#include "render/outputs.h"

namespace cutty {

// Tags, chapters, side data, cover art and attachments. Adds to `outputs` whatever has packets to write.
void copyMetadata(const RenderRun& run, std::vector<std::unique_ptr<Output>>& outputs);

// To be asked before writing, since muxers rename them.
std::vector<std::string> tagsToKeep(const RenderRun& run);
// Reads the written file back, and names what its format did not keep.
void reportLostMetadata(const RenderRun& run, const std::vector<std::string>& tags);

}  // namespace cutty
