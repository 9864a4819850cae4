#pragma once

#include "media/media_library.h"
#include "render/job.h"

namespace cutty {

RenderReport render(MediaLibrary& library, const RenderJob& job, Task& task);

}  // namespace cutty
