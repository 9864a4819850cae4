#pragma once

#include "compose/plan.h"
#include "media/media_library.h"

namespace cutty {

// Whether footage with transparent pixels is seen with nothing opaque under it. Gaps, bars and fades do not count,
// since those are meant to be black. It samples a few frames of each clip that has alpha.
bool showsTransparency(MediaLibrary& library, const Plan& plan, Range range, Task& task);

}  // namespace cutty
