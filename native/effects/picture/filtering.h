#pragma once

#include "effects/picture/stage.h"
#include "media/filter_graph.h"

namespace cutty {

// How far back a filter's result depends on its input.
struct FilterMemory {
  // Frames that it is fed before the first that is used.
  int preroll = 0;
  // Where its memory has no end, it starts afresh after every so many frames of the effect, with its preroll. A frame
  // is then the same however it is reached.
  int64_t period = 0;
};
constexpr FilterMemory kFadingMemory{8, 48};
constexpr FilterMemory kLastingMemory{0, INT64_MAX};

// The effect's input through FFmpeg's filters. `chainAt` must always name the same filters and options.
Shot runFilters(PictureStage& stage, const std::function<FilterChain(Flicks)>& chainAt, FilterMemory memory,
                bool woven = false);

// For a filter without memory that takes floats. It sees the canvas as it is.
Canvas filtered(PictureStage& stage, const Canvas& canvas, const FilterCall& call);

}  // namespace cutty
