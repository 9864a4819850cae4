// Cover art and attached files.
#pragma once

#include "render/outputs.h"

namespace cutty {

// Copies a source's cover art or attachment. Returns false if it is neither, or the format has no place for it.
bool copyAttachment(const RenderRun& run, const AVStream& source, const StreamInfo& facts,
                    std::vector<std::unique_ptr<Output>>& outputs);

// Adds the cover and the files that the job names, or a notice where the format has no place for them.
void addAttachments(const RenderRun& run, std::vector<std::unique_ptr<Output>>& outputs);

}  // namespace cutty
