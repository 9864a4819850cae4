#pragma once

#include <string>
#include <vector>

namespace cutty {

struct Confinement {
  std::vector<std::string> writable;
  std::vector<std::string> readable;
};

// Has the kernel keep this thread, and those that it starts, to those folders. Without Landlock it does nothing.
void confineThread(const Confinement& confinement);

}  // namespace cutty
