#pragma once

#include <optional>
#include <string_view>

#include "media/flicks.h"

namespace cutty {

// While one lives, a crash or an exit on its thread is reported on standard error as the fault of that effect.
// src/engine/hosted.ts looks for that line.
class CrashSuspect {
 public:
  // `name` must outlive the object. A plugin that is only being loaded has no time.
  CrashSuspect(std::string_view name, std::optional<Flicks> time);
  // Clears the suspicion, for the footage that an effect asks for.
  CrashSuspect() : CrashSuspect({}, std::nullopt) {}
  CrashSuspect(const CrashSuspect&) = delete;
  CrashSuspect& operator=(const CrashSuspect&) = delete;
  ~CrashSuspect();

  // Names this thread's suspect, and returns whether there is one. A signal handler may call it.
  static bool report();

 private:
  static const CrashSuspect*& innermost();

  std::string_view name_;
  std::optional<Flicks> time_;
  const CrashSuspect* outer_;
};

}  // namespace cutty
