#pragma once

#include <string>
#include <vector>

namespace cutty {

// The font family that this machine would use for each name. A family is empty if the machine has no font at all.
std::vector<std::string> familiesFor(const std::vector<std::string>& names);

}  // namespace cutty
