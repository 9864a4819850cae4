// Converts JavaScript values to the engine's types. Their shapes are declared in src/plan/types.ts and
// src/engine/types.ts.
#pragma once

#include "binding/confinement.h"
#include "binding/js_value.h"
#include "play/transport.h"
#include "preview/previewer.h"
#include "render/render.h"

namespace cutty {

std::optional<Confinement> readConfinement(JsValue confinement);
Options readOptions(JsValue options);
Tap readTap(JsValue tap);
Plan readPlan(JsValue plan);
Encoding readEncoding(JsValue encoding);
Destination readDestination(JsValue destination);
PictureRequest readPictureRequest(JsValue request);
PlayRange readPlayRange(JsValue run);
TransportState readTransportState(JsValue cue);
RenderJob readRenderJob(JsValue job);

}  // namespace cutty
