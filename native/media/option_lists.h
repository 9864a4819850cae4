#pragma once

#include "media/av.h"
#include "media/description.h"

extern "C" {
#include <libavutil/opt.h>
}

namespace cutty {

std::vector<const AVOption*> optionsIn(const AVClass* owner);
// The named values of an option, and which of them it starts with.
void addChoices(const AVOption& option, const std::vector<const AVOption*>& all, ParameterDescription& parameter);

// The options of an encoder: its own, then those that all of its kind have. Nothing where there is no such encoder.
std::vector<EffectDescription> describeEncoder(const std::string& name);
std::vector<EffectDescription> describeMuxer(const std::string& name);
// Whether the demuxer, or a decoder of one of its streams, has that option.
bool isInputOption(AVFormatContext& input, const std::string& name);

}  // namespace cutty
