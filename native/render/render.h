#pragma once

#include "media/library.h"
#include "render/job.h"

namespace cutty {

RenderReport render(MediaLibrary& library, const RenderJob& job, Task& task);

}  // namespace cutty
