#pragma once

#include <dlfcn.h>
#include <string>

#include "media/av.h"

namespace cutty {

inline bool canLoad(const std::string& name) { return dlopen(name.c_str(), RTLD_NOW | RTLD_LOCAL) != nullptr; }

// libavdevice has always had the same major version as libavformat.
inline std::string deviceLibraryName() { return "libavdevice.so." + std::to_string(LIBAVFORMAT_VERSION_MAJOR); }

inline bool hasDevices() { return canLoad(deviceLibraryName()); }

constexpr const char* kHeifLibraryName = "libheif.so.1";

// The name of the installed LibRaw; empty if there is none.
inline std::string rawLibraryName() {
  for (int version = 30; version >= 19; --version) {
    std::string name = "libraw_r.so." + std::to_string(version);
    if (canLoad(name)) return name;
  }
  return "";
}

}  // namespace cutty
