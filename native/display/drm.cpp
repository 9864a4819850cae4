#include "display/display.h"
#include "media/shared_library.h"

#ifdef CUTTY_WITH_DRM
#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include <array>
#include <cstring>
#include <filesystem>
#include <optional>
#include <utility>

namespace cutty {
namespace {

struct Drm {
  const SharedLibrary library{"libdrm.so.2"};
  CUTTY_IMPORT(drmIoctl);
  CUTTY_IMPORT(drmIsMaster);
  CUTTY_IMPORT(drmSetMaster);
  CUTTY_IMPORT(drmHandleEvent);
  CUTTY_IMPORT(drmModeGetResources);
  CUTTY_IMPORT(drmModeFreeResources);
  CUTTY_IMPORT(drmModeGetConnector);
  CUTTY_IMPORT(drmModeGetConnectorCurrent);
  CUTTY_IMPORT(drmModeFreeConnector);
  CUTTY_IMPORT(drmModeGetConnectorTypeName);
  CUTTY_IMPORT(drmModeGetEncoder);
  CUTTY_IMPORT(drmModeFreeEncoder);
  CUTTY_IMPORT(drmModeGetCrtc);
  CUTTY_IMPORT(drmModeFreeCrtc);
  CUTTY_IMPORT(drmModeSetCrtc);
  CUTTY_IMPORT(drmModeAddFB);
  CUTTY_IMPORT(drmModePageFlip);
};

template <typename Object>
using DrmObject = std::unique_ptr<Object, void (*)(Object*)>;

// An open graphics card. Closing it, even by a crash, frees its buffers and makes the kernel restore the console.
struct Card {
  explicit Card(const std::string& path) : path(path), file(open(path.c_str(), O_RDWR | O_CLOEXEC)) {
    if (file >= 0) return;
    throw Failure(
        "Cannot open " + path + ": " +
        (errno == EACCES ? "permission denied; join the group that owns it, usually video" : std::strerror(errno)) +
        ".");
  }
  Card(const Card&) = delete;
  Card& operator=(const Card&) = delete;
  ~Card() { close(file); }

  void expect(int result, const std::string& action) const {
    if (result < 0) throw Failure(path + " cannot " + action + ": " + std::strerror(errno) + ".");
  }

  const std::string path;
  const int file;
};

// A DRM "dumb buffer": plain memory that the card can show.
struct DumbPage {
  DumbPage(const Drm& drm, const Card& card, uint32_t width, uint32_t height) : buffer{height, width, 32} {
    card.expect(drm.drmIoctl(card.file, DRM_IOCTL_MODE_CREATE_DUMB, &buffer), "make a buffer");
    card.expect(drm.drmModeAddFB(card.file, width, height, 24, 32, buffer.pitch, buffer.handle, &id),
                "show 32-bit pixels");
    drm_mode_map_dumb place{buffer.handle};
    card.expect(drm.drmIoctl(card.file, DRM_IOCTL_MODE_MAP_DUMB, &place), "map a buffer");
    pixels =
        mmap(nullptr, buffer.size, PROT_READ | PROT_WRITE, MAP_SHARED, card.file, static_cast<off_t>(place.offset));
    card.expect(pixels == MAP_FAILED ? -1 : 0, "map a buffer");
  }
  DumbPage(const DumbPage&) = delete;
  DumbPage& operator=(const DumbPage&) = delete;
  ~DumbPage() { munmap(pixels, buffer.size); }

  drm_mode_create_dumb buffer;
  uint32_t id = 0;
  void* pixels = nullptr;
};

class DrmDisplay : public Display {
 public:
  DrmDisplay(const std::string& path, const DisplayOptions& options) : card_(path) {
    const DrmObject<drmModeRes> resources(drm_.drmModeGetResources(card_.file), drm_.drmModeFreeResources);
    if (!resources) throw Failure(path + " is not a graphics card with monitor outputs.");
    if (drm_.drmIsMaster(card_.file) == 0 && drm_.drmSetMaster(card_.file) != 0)
      throw Failure(path + " is busy: a desktop or another player is using it. Under a desktop, use x11.");
    const DrmObject<drmModeConnector> connector = chooseConnector(*resources, options.monitor);
    connector_ = connector->connector_id;
    name = nameOf(*connector) + " of " + path;
    drmModeModeInfo mode = chooseMode(*connector, options.mode);
    width = mode.hdisplay;
    height = mode.vdisplay;
    crtc_ = chooseCrtc(*resources, *connector);
    for (auto& page : pages_) page = std::make_unique<DumbPage>(drm_, card_, width, height);
    savedCrtc_.reset(drm_.drmModeGetCrtc(card_.file, crtc_));
    card_.expect(drm_.drmModeSetCrtc(card_.file, crtc_, pages_[0]->id, 0, 0, &connector_, 1, &mode), "set the mode");
  }

  ~DrmDisplay() override {
    if (savedCrtc_ && savedCrtc_->mode_valid != 0)
      drm_.drmModeSetCrtc(card_.file, crtc_, savedCrtc_->buffer_id, savedCrtc_->x, savedCrtc_->y, &connector_, 1,
                          &savedCrtc_->mode);
  }

  // Waits for a pending flip, since the old front buffer is still shown until the next vertical blank.
  Page backBuffer() override {
    pollfd watch{card_.file, POLLIN, 0};
    drmEventContext events{2};
    while (flipping_) {
      const int ready = poll(&watch, 1, 1000);
      if (ready > 0) drm_.drmHandleEvent(card_.file, &events);
      flipping_ = ready < 0 && errno == EINTR;
    }
    const DumbPage& page = *pages_[1 - shown_];
    return {static_cast<uint8_t*>(page.pixels), page.buffer.pitch};
  }

  void flip() override {
    const int result =
        drm_.drmModePageFlip(card_.file, crtc_, pages_[1 - shown_]->id, DRM_MODE_PAGE_FLIP_EVENT, nullptr);
    // If the previous flip is still pending, this picture is dropped.
    if (result != -EBUSY) card_.expect(result, "show the picture");
    if (result == 0) shown_ = 1 - shown_;
    flipping_ = true;
  }

  bool pollEvents() override {
    const DrmObject<drmModeConnector> connector(drm_.drmModeGetConnectorCurrent(card_.file, connector_),
                                                drm_.drmModeFreeConnector);
    if (!connector || connector->connection == DRM_MODE_DISCONNECTED)
      throw Failure("The monitor " + name + " was unplugged.");
    return true;
  }

 private:
  std::string nameOf(const drmModeConnector& connector) const {
    return textOf(drm_.drmModeGetConnectorTypeName(connector.connector_type)) + "-" +
           std::to_string(connector.connector_type_id);
  }

  DrmObject<drmModeConnector> chooseConnector(const drmModeRes& resources, const std::string& wanted) const {
    std::vector<DrmObject<drmModeConnector>> connected;
    std::vector<std::string> names;
    for (const uint32_t id : std::span(resources.connectors, resources.count_connectors)) {
      DrmObject<drmModeConnector> connector(drm_.drmModeGetConnector(card_.file, id), drm_.drmModeFreeConnector);
      if (!connector || connector->connection == DRM_MODE_DISCONNECTED || connector->count_modes == 0) continue;
      names.push_back(nameOf(*connector));
      connected.push_back(std::move(connector));
    }
    return std::move(connected[chooseMonitor(names, wanted, card_.path)]);
  }

  // The kernel lists the monitor's preferred mode first.
  drmModeModeInfo chooseMode(const drmModeConnector& connector, const std::string& wanted) const {
    std::string known;
    for (const drmModeModeInfo& mode : std::span(connector.modes, connector.count_modes)) {
      const std::string full = textOf(mode.name) + "@" + std::to_string(mode.vrefresh);
      if (wanted.empty() || wanted == mode.name || wanted == full) return mode;
      known += (known.empty() ? "" : ", ") + full;
    }
    throw Failure(name + " has no mode " + wanted + "; it has " + known + ".");
  }

  // Prefers the CRTC that already drives the connector, then an idle one, and then any that can drive it.
  uint32_t chooseCrtc(const drmModeRes& resources, const drmModeConnector& connector) const {
    std::optional<uint32_t> chosen;
    for (const uint32_t id : std::span(connector.encoders, connector.count_encoders)) {
      const DrmObject<drmModeEncoder> encoder(drm_.drmModeGetEncoder(card_.file, id), drm_.drmModeFreeEncoder);
      if (encoder && id == connector.encoder_id && encoder->crtc_id != 0) return encoder->crtc_id;
      for (int index = 0; encoder && index < resources.count_crtcs; ++index) {
        if ((encoder->possible_crtcs >> index & 1) == 0) continue;
        const DrmObject<drmModeCrtc> crtc(drm_.drmModeGetCrtc(card_.file, resources.crtcs[index]),
                                          drm_.drmModeFreeCrtc);
        if (!chosen || (crtc && crtc->mode_valid == 0)) chosen = resources.crtcs[index];
      }
    }
    if (!chosen) throw Failure("The graphics card has no free display controller (CRTC) for " + name + ".");
    return *chosen;
  }

  const Drm drm_;
  const Card card_;
  uint32_t connector_ = 0;
  uint32_t crtc_ = 0;
  DrmObject<drmModeCrtc> savedCrtc_{nullptr, drm_.drmModeFreeCrtc};
  std::array<std::unique_ptr<DumbPage>, 2> pages_;
  size_t shown_ = 0;
  bool flipping_ = false;
};

}  // namespace

std::unique_ptr<Display> openDrm(const DisplayOptions& options) {
  if (!options.device.empty())
    return std::make_unique<DrmDisplay>(
        options.device.find('/') == std::string::npos ? "/dev/dri/" + options.device : options.device, options);
  constexpr int kMaxCards = 16;
  std::string errors;
  for (int number = 0; number < kMaxCards; ++number) {
    const std::string path = "/dev/dri/card" + std::to_string(number);
    std::error_code ignored;
    try {
      if (std::filesystem::exists(path, ignored)) return std::make_unique<DrmDisplay>(path, options);
    } catch (const Failure& failure) {
      errors += (errors.empty() ? "" : " ") + std::string(failure.what());
    }
  }
  throw Failure(errors.empty() ? "This machine has no graphics card in /dev/dri." : errors);
}

}  // namespace cutty

#else

std::unique_ptr<cutty::Display> cutty::openDrm(const DisplayOptions& /*options*/) {
  throw builtWithout("DRM output", "libdrm-dev");
}

#endif
