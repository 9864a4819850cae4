#pragma once

#include <map>
#include <string>

#include "media/av.h"

namespace cutty {

constexpr int64_t kSector = 2048;

struct Extent {
  std::string path;
  int64_t offset = 0;
  int64_t size = 0;

  // At most that many, from `from` within it.
  std::string bytes(int64_t from, int64_t most) const;
};

// The files of a VIDEO_TS folder by their names in capitals: those beside an IFO file, or in an ISO image.
std::map<std::string, Extent> discFilesOf(const std::string& file);

// By its content.
bool isDisc(const std::string& file);

std::string toUpper(std::string text);

}  // namespace cutty
