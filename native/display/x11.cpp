#include "display/display.h"
#include "media/shared_library.h"

#ifdef CUTTY_WITH_X11
#include <sys/shm.h>
#include <xcb/randr.h>
#include <xcb/shm.h>
#include <xcb/xcb.h>

#include <array>
#include <cstdlib>

#include "compose/geometry.h"

namespace cutty {
namespace {

struct Xcb {
  const SharedLibrary library{"libxcb.so.1"};
  CUTTY_IMPORT(xcb_connect);
  CUTTY_IMPORT(xcb_disconnect);
  CUTTY_IMPORT(xcb_connection_has_error);
  CUTTY_IMPORT(xcb_get_setup);
  CUTTY_IMPORT(xcb_setup_roots_iterator);
  CUTTY_IMPORT(xcb_screen_next);
  CUTTY_IMPORT(xcb_generate_id);
  CUTTY_IMPORT(xcb_request_check);
  CUTTY_IMPORT(xcb_poll_for_event);
  CUTTY_IMPORT(xcb_get_extension_data);
  CUTTY_IMPORT(xcb_get_maximum_request_length);
  CUTTY_IMPORT(xcb_get_atom_name);
  CUTTY_IMPORT(xcb_get_atom_name_reply);
  CUTTY_IMPORT(xcb_get_atom_name_name);
  CUTTY_IMPORT(xcb_get_atom_name_name_length);
  CUTTY_IMPORT(xcb_create_window);
  CUTTY_IMPORT(xcb_change_window_attributes);
  CUTTY_IMPORT(xcb_map_window);
  CUTTY_IMPORT(xcb_create_pixmap);
  CUTTY_IMPORT(xcb_create_cursor);
  CUTTY_IMPORT(xcb_create_gc);
  CUTTY_IMPORT(xcb_poly_fill_rectangle);
  CUTTY_IMPORT(xcb_put_image);
  CUTTY_IMPORT(xcb_clear_area_checked);
  CUTTY_IMPORT(xcb_force_screen_saver);
};

struct XcbShm {
  const SharedLibrary library{"libxcb-shm.so.0"};
  xcb_extension_t* const id = library.function<xcb_extension_t>("xcb_shm_id");
  CUTTY_IMPORT(xcb_shm_attach_checked);
  CUTTY_IMPORT(xcb_shm_put_image);
};

struct XcbRandr {
  const SharedLibrary library{"libxcb-randr.so.0"};
  xcb_extension_t* const id = library.function<xcb_extension_t>("xcb_randr_id");
  CUTTY_IMPORT(xcb_randr_get_monitors);
  CUTTY_IMPORT(xcb_randr_get_monitors_reply);
  CUTTY_IMPORT(xcb_randr_get_monitors_monitors_iterator);
  CUTTY_IMPORT(xcb_randr_monitor_info_next);
};

template <typename Reply>
auto owned(Reply* reply) {
  return std::unique_ptr<Reply, void (*)(void*)>(reply, std::free);
}

// An override-redirect window, which the window manager ignores, so the keyboard stays with the terminal. Pictures go
// into the window's background, which the server repaints by itself.
class X11Display : public Display {
 public:
  explicit X11Display(const DisplayOptions& options)
      : server_(options.device.empty() ? textOf(std::getenv("DISPLAY")) : options.device) {
    connect();
    const std::vector<Monitor> found = monitors();
    std::vector<std::string> names;
    names.reserve(found.size());
    for (const Monitor& each : found) names.push_back(each.name);
    monitor_ = found[chooseMonitor(names, options.monitor, "The X display " + server_)];
    name = monitor_.name + " of " + server_;
    width = monitor_.place.width;
    height = monitor_.place.height;
    openWindow();
    shareMemory();
    present();
  }

  Page backBuffer() override { return {pixels(), ptrdiff_t{4} * width}; }

  void flip() override {
    if (shared_) {
      shm_.xcb_shm_put_image(connection(), pixmap_, context_, width, height, 0, 0, width, height, 0, 0, kDepth,
                             XCB_IMAGE_FORMAT_Z_PIXMAP, 0, segment_, 0);
    } else {
      const int rows =
          std::max<int>(1, static_cast<int>(xcb_.xcb_get_maximum_request_length(connection()) - 16) / width);
      for (int y = 0; y < height; y += rows) {
        const int count = std::min(rows, height - y);
        xcb_.xcb_put_image(connection(), XCB_IMAGE_FORMAT_Z_PIXMAP, pixmap_, context_, width, count, 0,
                           static_cast<int16_t>(y), 0, kDepth, 4 * width * count, pixels() + ptrdiff_t{4} * width * y);
      }
    }
    xcb_.xcb_force_screen_saver(connection(), XCB_SCREEN_SAVER_RESET);
    present();
  }

  bool pollEvents() override {
    while (const auto event = owned(xcb_.xcb_poll_for_event(connection()))) {
      if ((event->response_type & 0x7f) == XCB_BUTTON_PRESS) return false;
    }
    const std::vector<Monitor> found = monitors();
    checkConnection();
    if (std::find(found.begin(), found.end(), monitor_) == found.end())
      throw Failure("The monitor " + name + " was unplugged or changed.");
    return true;
  }

 private:
  static constexpr int kDepth = 24;

  struct Monitor {
    std::string name;
    Rectangle place;
    bool operator==(const Monitor&) const = default;
  };

  xcb_connection_t* connection() const { return connection_.get(); }
  uint8_t* pixels() { return shared_ ? static_cast<uint8_t*>(shared_.get()) : unshared_.data(); }

  void checkConnection() const {
    if (xcb_.xcb_connection_has_error(connection()) != 0)
      throw Failure("The connection to the X display " + server_ + " was lost.");
  }

  bool has(xcb_extension_t* extension) const {
    const auto* answer = xcb_.xcb_get_extension_data(connection(), extension);
    return answer != nullptr && answer->present != 0;
  }

  void connect() {
    if (server_.empty()) throw Failure("There is no X display: DISPLAY is not set. Name one, such as :0.");
    int number = 0;
    connection_.reset(xcb_.xcb_connect(server_.c_str(), &number));
    if (xcb_.xcb_connection_has_error(connection()) != 0)
      throw Failure("Cannot open the X display " + server_ +
                    ": it is not running, or it refused the connection (see XAUTHORITY).");
    xcb_screen_iterator_t screens = xcb_.xcb_setup_roots_iterator(xcb_.xcb_get_setup(connection()));
    for (; number > 0; --number) xcb_.xcb_screen_next(&screens);
    screen_ = screens.data;
    if (screen_->root_depth != kDepth)
      throw Failure("The X display " + server_ + " has " + std::to_string(screen_->root_depth) +
                    "-bit colour; 24 is needed.");
  }

  // Lists the monitors, the primary one first. Without RandR, the whole screen counts as one monitor.
  std::vector<Monitor> monitors() const {
    const auto reply =
        owned(has(randr_.id) ? randr_.xcb_randr_get_monitors_reply(
                                   connection(), randr_.xcb_randr_get_monitors(connection(), screen_->root, 1), nullptr)
                             : nullptr);
    if (!reply || reply->nMonitors == 0)
      return {{"screen", {0, 0, screen_->width_in_pixels, screen_->height_in_pixels}}};
    std::vector<Monitor> found;
    for (auto each = randr_.xcb_randr_get_monitors_monitors_iterator(reply.get()); each.rem > 0;
         randr_.xcb_randr_monitor_info_next(&each)) {
      const auto atom = owned(
          xcb_.xcb_get_atom_name_reply(connection(), xcb_.xcb_get_atom_name(connection(), each.data->name), nullptr));
      const std::string title =
          atom ? std::string(xcb_.xcb_get_atom_name_name(atom.get()), xcb_.xcb_get_atom_name_name_length(atom.get()))
               : "";
      found.insert(each.data->primary != 0 ? found.begin() : found.end(),
                   {title, {each.data->x, each.data->y, each.data->width, each.data->height}});
    }
    return found;
  }

  xcb_pixmap_t blackPixmap(int depth, int across, int down, xcb_gcontext_t context) {
    const xcb_pixmap_t pixmap = xcb_.xcb_generate_id(connection());
    xcb_.xcb_create_pixmap(connection(), depth, pixmap, screen_->root, across, down);
    xcb_.xcb_create_gc(connection(), context, pixmap, 0, nullptr);
    const xcb_rectangle_t all{0, 0, static_cast<uint16_t>(across), static_cast<uint16_t>(down)};
    xcb_.xcb_poly_fill_rectangle(connection(), pixmap, context, 1, &all);
    return pixmap;
  }

  void openWindow() {
    const xcb_pixmap_t nothing = blackPixmap(1, 1, 1, xcb_.xcb_generate_id(connection()));
    const xcb_cursor_t unseen = xcb_.xcb_generate_id(connection());
    xcb_.xcb_create_cursor(connection(), unseen, nothing, nothing, 0, 0, 0, 0, 0, 0, 0, 0);
    context_ = xcb_.xcb_generate_id(connection());
    pixmap_ = blackPixmap(kDepth, width, height, context_);
    window_ = xcb_.xcb_generate_id(connection());
    const std::array<uint32_t, 4> settings{pixmap_, 1, XCB_EVENT_MASK_BUTTON_PRESS, unseen};
    xcb_.xcb_create_window(
        connection(), kDepth, window_, screen_->root, static_cast<int16_t>(monitor_.place.x),
        static_cast<int16_t>(monitor_.place.y), width, height, 0, XCB_WINDOW_CLASS_INPUT_OUTPUT, screen_->root_visual,
        XCB_CW_BACK_PIXMAP | XCB_CW_OVERRIDE_REDIRECT | XCB_CW_EVENT_MASK | XCB_CW_CURSOR, settings.data());
    xcb_.xcb_map_window(connection(), window_);
  }

  // A server on another machine cannot share memory, and is sent the pixels.
  void shareMemory() {
    const size_t bytes = size_t{4} * width * height;
    const bool isLocal = server_.starts_with(':') || server_.starts_with("unix:");
    const int id = isLocal && has(shm_.id) ? shmget(IPC_PRIVATE, bytes, IPC_CREAT | 0600) : -1;
    if (id >= 0) {
      void* memory = shmat(id, nullptr, 0);
      // Linux lets a segment be attached after its removal, so not even a crash leaves it behind.
      shmctl(id, IPC_RMID, nullptr);
      if (reinterpret_cast<intptr_t>(memory) != -1) shared_.reset(memory);
      segment_ = xcb_.xcb_generate_id(connection());
      if (shared_ &&
          owned(xcb_.xcb_request_check(connection(), shm_.xcb_shm_attach_checked(connection(), segment_, id, 1))))
        shared_.reset();
    }
    if (!shared_) unshared_.resize(bytes);
  }

  // Shows the picture and waits for the server, which has then finished with the shared memory.
  void present() {
    // The protocol lets a server keep a copy of the background, so the background is set again.
    xcb_.xcb_change_window_attributes(connection(), window_, XCB_CW_BACK_PIXMAP, &pixmap_);
    const auto refusal =
        owned(xcb_.xcb_request_check(connection(), xcb_.xcb_clear_area_checked(connection(), 0, window_, 0, 0, 0, 0)));
    checkConnection();
    if (refusal) throw Failure("The X display " + server_ + " refused the window.");
  }

  const Xcb xcb_;
  const XcbShm shm_;
  const XcbRandr randr_;
  const std::string server_;
  // Closing the connection frees everything that the server holds for us.
  std::unique_ptr<xcb_connection_t, decltype(&::xcb_disconnect)> connection_{nullptr, xcb_.xcb_disconnect};
  const xcb_screen_t* screen_ = nullptr;
  Monitor monitor_;
  xcb_window_t window_ = 0;
  xcb_pixmap_t pixmap_ = 0;
  xcb_gcontext_t context_ = 0;
  xcb_shm_seg_t segment_ = 0;
  std::unique_ptr<void, int (*)(const void*)> shared_{nullptr, shmdt};
  std::vector<uint8_t> unshared_;
};

}  // namespace

std::unique_ptr<Display> openX11(const DisplayOptions& options) { return std::make_unique<X11Display>(options); }

}  // namespace cutty

#else

std::unique_ptr<cutty::Display> cutty::openX11(const DisplayOptions& /*options*/) {
  throw builtWithout("X11 output", "libxcb-shm0-dev and libxcb-randr0-dev");
}

#endif
