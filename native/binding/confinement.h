#pragma once

#include <string>
#include <vector>

namespace cutty {

struct Confinement {
  std::vector<std::string> writable;
  std::vector<std::string> readable;
};

// Uses Landlock to keep this thread, and any that it starts, to the given folders. Without Landlock it does nothing.
void confineThread(const Confinement& confinement);

}  // namespace cutty
