#pragma once

#include <optional>
#include <string_view>

#include "media/flicks.h"

namespace cutty {

// While an object of this class exists, a crash or an exit on its thread is reported on standard error as the fault of
// the named effect. src/engine/hosted.ts looks for that line.
class CrashSuspect {
 public:
  // `name` must outlive the object. A plugin that is only being loaded has no time.
  CrashSuspect(std::string_view name, std::optional<Flicks> time);
  // Names no effect. It is used while an effect waits for its footage, so that a decoder's crash is not blamed on it.
  CrashSuspect() : CrashSuspect({}, std::nullopt) {}
  CrashSuspect(const CrashSuspect&) = delete;
  CrashSuspect& operator=(const CrashSuspect&) = delete;
  ~CrashSuspect();

  // Reports this thread's suspect, and returns whether there was one. It is safe to call from a signal handler.
  static bool report();

 private:
  static const CrashSuspect*& innermost();

  std::string_view name_;
  std::optional<Flicks> time_;
  const CrashSuspect* outer_;
};

}  // namespace cutty
