#pragma once

#include <functional>
#include <mutex>

#include "display/display.h"
#include "media/picture_shape.h"
#include "media/task.h"

namespace cutty {

// Shows pictures on the one external display that an engine may have open.
class ExternalDisplay {
 public:
  void open(std::unique_ptr<Display> display);
  // Keeps the display open until it is dismissed or lost, or the task is cancelled.
  void hold(Task& task);
  // Shows the picture that `draw` returns for the size that fits the display. Does nothing if no display is open.
  void show(double aspect, const std::function<SharedFrame(const PictureShape&)>& draw);

 private:
  // Guards `display_`. It is not held while a picture is drawn.
  std::mutex lock_;
  std::unique_ptr<Display> display_;
};

}  // namespace cutty
