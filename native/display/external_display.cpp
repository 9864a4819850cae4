#include "display/external_display.h"

#include <thread>

#include "compose/letterbox.h"
#include "palette/rgb.h"

namespace cutty {

void ExternalDisplay::open(std::unique_ptr<Display> display) {
  const std::lock_guard lock(lock_);
  display_ = std::move(display);
}

void ExternalDisplay::hold(Task& task) {
  try {
    for (bool wanted = true; wanted;) {
      std::this_thread::sleep_for(std::chrono::milliseconds(100));
      task.report(0);
      const std::lock_guard lock(lock_);
      wanted = display_ && display_->pollEvents();
    }
  } catch (...) {
    open(nullptr);
    throw;
  }
  open(nullptr);
}

void ExternalDisplay::show(double aspect, const std::function<SharedFrame(const PictureShape&)>& draw) {
  std::unique_lock lock(lock_);
  if (!display_) return;
  const Rectangle screen{0, 0, display_->width, display_->height};
  lock.unlock();
  const Rectangle part = letterbox(aspect, screen.width, screen.height);
  const SharedFrame frame = draw(shapeWith(part.width, part.height, AV_PIX_FMT_GBRP, {}));
  lock.lock();
  if (!display_ || display_->width != screen.width || display_->height != screen.height) return;
  const Display::Page page = display_->backBuffer();
  for (int y = 0; y < screen.height; ++y) {
    auto* row = reinterpret_cast<uint32_t*>(page.pixels + y * page.stride);
    if (y < part.y || y >= part.y + part.height) {
      std::fill_n(row, screen.width, 0);
      continue;
    }
    const RgbRow from(*frame, y - part.y);
    uint32_t* out = std::fill_n(row, part.x, 0);
    for (int x = 0; x < part.width; ++x) out[x] = from[x].packed();
    std::fill(out + part.width, row + screen.width, 0);
  }
  display_->flip();
}

}  // namespace cutty
