#pragma once

#include <string>
#include <vector>

namespace cutty {

// The family that this machine would set each name in; empty where it has no font at all.
std::vector<std::string> familiesFor(const std::vector<std::string>& names);

}  // namespace cutty
