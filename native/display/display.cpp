#include "display/display.h"

#include <strings.h>

#include "media/av.h"

namespace cutty {

size_t chooseMonitor(const std::vector<std::string>& names, const std::string& wanted, const std::string& place) {
  if (names.empty()) throw Failure("No monitor is connected to " + place + ".");
  std::string known;
  for (size_t index = 0; index < names.size(); ++index) {
    if (wanted.empty() || strcasecmp(wanted.c_str(), names[index].c_str()) == 0 || wanted == std::to_string(index + 1))
      return index;
    known.append(index > 0 ? ", " : "").append(names[index]);
  }
  throw Failure(place + " has no monitor " + wanted + "; it has " + known + ".");
}

}  // namespace cutty
