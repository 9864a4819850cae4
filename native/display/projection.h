#pragma once

#include <functional>
#include <mutex>

#include "display/display.h"
#include "media/picture_shape.h"
#include "media/task.h"

namespace cutty {

// The one display that an engine may have open, and the pictures on it.
class Projection {
 public:
  void open(std::unique_ptr<Display> display);
  // Keeps it open until it is dismissed or lost, or the task is cancelled.
  void hold(Task& task);
  // `draw` gives the picture in the shape that fits. With no display open, nothing is done.
  void show(double aspect, const std::function<SharedFrame(const PictureShape&)>& draw);

 private:
  // Guards `display_`; not held while a picture is made.
  std::mutex lock_;
  std::unique_ptr<Display> display_;
};

}  // namespace cutty
