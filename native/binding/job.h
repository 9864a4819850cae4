#pragma once

#include <napi.h>

#include <functional>

#include "media/task.h"

namespace cutty {

// Converts a job's result to a JavaScript value. It runs on the JavaScript thread.
using JsResult = std::function<Napi::Value(Napi::Env)>;

// Runs `work` on a thread of its own, so that a long job never holds up a short one. Returns `{ done, cancel }`;
// an exception rejects `done`.
Napi::Object startJob(Napi::Env env, const Napi::Function& onProgress, std::function<JsResult(Task&)> work);

// The codes with which `done` can be rejected, other than for a defect.
Napi::Array describeErrorCodes(Napi::Env env);

}  // namespace cutty
