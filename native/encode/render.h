#pragma once

#include "encode/muxer.h"
#include "media/library.h"

namespace cutty {

struct RenderJob {
  Plan plan;
  Range range;
  Destination destination;
  std::optional<Encoding> video;
  std::optional<Encoding> audio;
};

struct RenderReport {
  int64_t frames = 0;
  // Where the output had to differ from the project.
  std::vector<std::string> notices;
};

RenderReport render(Library& library, const RenderJob& job, Task& task);

}  // namespace cutty
