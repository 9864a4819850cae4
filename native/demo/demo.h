#pragma once

#include "encode/muxer.h"

namespace cutty {

constexpr int kDemoScenes = 3;

// Writes a few seconds of painted landscape with a tune, each frame showing its number, for trying the editor out.
void writeDemoClip(int scene, Flicks length, const Destination& destination, const Encoding& video,
                   const Encoding& audio, Task& task);

}  // namespace cutty
