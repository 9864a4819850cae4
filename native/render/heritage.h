// What an output takes from its sources besides picture, sound and subtitles.
#pragma once

#include "render/outputs.h"

namespace cutty {

// Tags, chapters, side data, cover art and attachments. Adds to `outputs` whatever has packets to write.
void inherit(const Production& production, std::vector<std::unique_ptr<Output>>& outputs);

// To be asked before writing, since muxers rename them.
std::vector<std::string> tagsToKeep(const Production& production);
// Reads the written file back, and names what its format did not keep.
void reportLosses(const Production& production, const std::vector<std::string>& tags);

}  // namespace cutty
