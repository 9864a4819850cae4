#pragma once

#include "media/av.h"

namespace cutty {

// Fills a planar RGB frame with hills over a lake, as seen `seconds` into a slow pan.
void paintLandscape(int scene, float seconds, AVFrame& picture);
void paintNumber(int64_t number, AVFrame& picture);

}  // namespace cutty
