#pragma once

#include "audio/meters.h"
#include "binding/confinement.h"
#include "binding/job.h"
#include "binding/read_values.h"
#include "capture/capture.h"
#include "display/external_display.h"
#include "play/audio_player.h"
#include "preview/previewer.h"

namespace cutty {

// All the state of one engine. Running jobs share it, since they may outlive the JavaScript object.
struct EngineContext {
  explicit EngineContext(JsValue settings)
      : cacheBytes(settings["cacheBytes"].int64()),
        terminal(settings["terminal"].integer()),
        confinement(readConfinement(settings["confinement"])),
        library(DiskCache(settings["cacheFolder"].text()), {settings["optionFiles"].texts(), confinement.has_value()}),
        previewer(library, cacheBytes),
        thumbnailer(library, 0),
        meters(library),
        player(library) {}

  const size_t cacheBytes;
  const int terminal;
  const std::optional<Confinement> confinement;
  MediaLibrary library;
  Previewer previewer;
  Previewer thumbnailer;
  Meters meters;
  SharedTransport transport;
  AudioPlayer player;
  ExternalDisplay externalDisplay;
  // Controls the latest capture. Only the JavaScript thread touches this pointer.
  std::shared_ptr<CaptureControl> captureControl = std::make_shared<CaptureControl>();
};

// A job reads its request on the JavaScript thread, and returns the work for a thread of its own.
using Work = std::function<JsResult(Task&)>;
using Jobs = std::map<std::string, Work (*)(EngineContext&, JsValue)>;

// The jobs by name. src/engine/types.ts declares the same names.
Jobs mediaJobs();
Jobs playbackJobs();
Jobs captureJobs();

inline Napi::Value undefinedResult(Napi::Env env) { return env.Undefined(); }

inline JsResult bytesResult(std::string bytes) {
  return
      [bytes = std::move(bytes)](Napi::Env env) { return Napi::Buffer<char>::Copy(env, bytes.data(), bytes.size()); };
}

}  // namespace cutty
