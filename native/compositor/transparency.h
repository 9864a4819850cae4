#pragma once

#include "compose/plan.h"
#include "media/media_library.h"

namespace cutty {

// Whether footage with transparent pixels is seen with nothing opaque under it. Gaps, bars and fades do not count,
// since those are meant to be black. Only some frames of each clip are looked at, and none where no footage has alpha.
bool showsTransparency(MediaLibrary& library, const Plan& plan, Range range, Task& task);

}  // namespace cutty
