#pragma once

#include "preview/guides.h"

namespace cutty {

enum class Scope { none, waveform, vectorscope, histogram, spectrogram };

// Draws a scope of `picture` on `chart`. Both are planar RGB.
void drawScope(Scope scope, const AVFrame& picture, AVFrame& chart);

}  // namespace cutty
