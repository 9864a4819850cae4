#pragma once

#include "audio/meters.h"
#include "binding/confinement.h"
#include "binding/job.h"
#include "binding/read_values.h"
#include "capture/capture.h"
#include "display/projection.h"
#include "play/deck.h"
#include "preview/previewer.h"

namespace cutty {

// All that an engine holds. It is shared with running jobs, which may outlive the JavaScript object.
struct Workshop {
  explicit Workshop(Given settings)
      : cacheBytes(settings["cacheBytes"].wide()),
        terminal(settings["terminal"].integer()),
        confinement(readConfinement(settings["confinement"])),
        library(DiskCache(settings["cacheFolder"].text()), {settings["optionFiles"].texts(), confinement.has_value()}),
        previewer(library, cacheBytes),
        thumbnailer(library, 0),
        meters(library),
        deck(library) {}

  const size_t cacheBytes;
  const int terminal;
  const std::optional<Confinement> confinement;
  Library library;
  Previewer previewer;
  Previewer thumbnailer;
  Meters meters;
  CueBoard cues;
  Deck deck;
  Projection projection;
  // Of the latest capture. Only the JavaScript thread touches the pointer.
  std::shared_ptr<CaptureControl> capturing = std::make_shared<CaptureControl>();
};

// A job reads its request on the JavaScript thread, and returns the work for a thread of its own.
using Work = std::function<Delivery(Task&)>;
using Jobs = std::map<std::string, Work (*)(Workshop&, Given), std::less<>>;

// src/engine/types.ts declares the same names.
Jobs mediaJobs();
Jobs playbackJobs();
Jobs captureJobs();

inline Napi::Value deliverNothing(Napi::Env env) { return env.Undefined(); }

inline Delivery deliverBytes(std::string bytes) {
  return
      [bytes = std::move(bytes)](Napi::Env env) { return Napi::Buffer<char>::Copy(env, bytes.data(), bytes.size()); };
}

}  // namespace cutty
