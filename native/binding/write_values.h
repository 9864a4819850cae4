// The engine's results as JavaScript values. Their shapes are declared in src/engine/types.ts.
#pragma once

#include <napi.h>

#include "encode/render.h"

namespace cutty {

Napi::Value describeMedia(Napi::Env env, const MediaFile& file);
Napi::Value describeReport(Napi::Env env, const RenderReport& report);
// Versions, and the names of the codecs that this FFmpeg has.
Napi::Value describeLibraries(Napi::Env env);

}  // namespace cutty
