#pragma once

#include "media/av.h"
#include "media/description.h"

extern "C" {
#include <libavutil/opt.h>
}

namespace cutty {

std::vector<const AVOption*> optionsIn(const AVClass* owner);
// Adds an option's named values to `parameter`, and notes which of them is the default.
void addChoices(const AVOption& option, const std::vector<const AVOption*>& all, ParameterDescription& parameter);

// The options of an encoder: its own, then the general ones. Empty if there is no such encoder.
std::vector<EffectDescription> describeEncoder(const std::string& name);
std::vector<EffectDescription> describeMuxer(const std::string& name);
// Whether the demuxer, or a decoder of one of its streams, has that option.
bool isInputOption(AVFormatContext& input, const std::string& name);

}  // namespace cutty
