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

  // Reads at most `most` bytes, starting `from` bytes into the extent.
  std::string bytes(int64_t from, int64_t most) const;
};

// The files of a VIDEO_TS folder by their upper-case names, from beside an IFO file or from inside an ISO image.
std::map<std::string, Extent> discFilesOf(const std::string& file);

// Whether the file is a DVD's IFO file or an ISO image, judged by its extension and its signature.
bool isDisc(const std::string& file);

std::string toUpper(std::string text);

}  // namespace cutty
