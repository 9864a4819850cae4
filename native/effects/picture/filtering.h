#pragma once

#include "effects/picture/context.h"
#include "media/filter_graph.h"

namespace cutty {

// How far back a filter's result depends on its input.
struct FilterHistory {
  // The number of frames that are fed to the filter before the first whose result is used.
  int preroll = 0;
  // If not 0, the filter restarts with its preroll after every so many frames of the effect. A frame then comes out the
  // same however it is reached, even though the filter never forgets.
  int64_t period = 0;
};
constexpr FilterHistory kShortHistory{8, 48};
constexpr FilterHistory kWholeHistory{0, INT64_MAX};

// Runs the effect's input through FFmpeg's filters. `chainAt` must always name the same filters and options.
PlacedPicture runFilters(PictureEffectContext& context, const std::function<FilterChain(Flicks)>& chainAt,
                         FilterHistory history, bool woven = false);

// Runs a canvas, unconverted, through one filter that takes floats and keeps no state between frames.
Canvas filterCanvas(PictureEffectContext& context, const Canvas& canvas, const FilterCall& call);

}  // namespace cutty
