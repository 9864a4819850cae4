#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace cutty {

// Which display to open. The system chooses for any field that is empty.
struct DisplayOptions {
  // An X display such as :0, or a card such as /dev/dri/card0.
  std::string device;
  // A monitor or connector, by name or by number from 1.
  std::string monitor;
  // For DRM only, the video mode, such as 1920x1080@50.
  std::string mode;
};

// A full screen of 32-bit pixels, which is restored when it is closed. Losing the screen throws a Failure.
class Display {
 public:
  struct Page {
    uint8_t* pixels;
    ptrdiff_t stride;
  };

  Display() = default;
  Display(const Display&) = delete;
  Display& operator=(const Display&) = delete;
  virtual ~Display() = default;

  // The back buffer, to draw the next picture in.
  virtual Page backBuffer() = 0;
  virtual void flip() = 0;
  // Handles the display's events. Returns false once the user has dismissed it.
  virtual bool pollEvents() = 0;

  std::string name;
  int width = 0;
  int height = 0;
};

std::unique_ptr<Display> openX11(const DisplayOptions& options);
std::unique_ptr<Display> openDrm(const DisplayOptions& options);

// The index of the monitor that `wanted` names or numbers. `place` names the display or card, for the error.
size_t chooseMonitor(const std::vector<std::string>& names, const std::string& wanted, const std::string& place);

}  // namespace cutty
