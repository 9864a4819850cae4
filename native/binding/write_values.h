// The engine's results as JavaScript values. Their shapes are declared in src/engine/types.ts.
#pragma once

#include <napi.h>

#include "audio/meters.h"
#include "media/description.h"
#include "preview/previewer.h"
#include "render/render.h"

namespace cutty {

Napi::Value describeMedia(Napi::Env env, const MediaFile& file);
Napi::Value describeRanges(Napi::Env env, const std::vector<Range>& ranges);
Napi::Value describeTimes(Napi::Env env, const std::vector<Flicks>& times);
Napi::Value describeLevels(Napi::Env env, const PeakLevels& levels);
Napi::Value describeTiles(Napi::Env env, const std::vector<Tile>& tiles);
Napi::Value describeTexts(Napi::Env env, const std::vector<std::string>& texts);
Napi::Value describeAnalysis(Napi::Env env, const AnalysisResult& findings);
Napi::Value describeEffects(Napi::Env env, const std::vector<EffectDescription>& effects);
Napi::Value describeReport(Napi::Env env, const RenderReport& report);
// Versions, and the names of the codecs that this FFmpeg has.
Napi::Value describeLibraries(Napi::Env env);

}  // namespace cutty
