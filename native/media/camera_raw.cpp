#include "media/camera_raw.h"

#include <array>
#include <filesystem>

#include "media/disc_files.h"
#include "media/optional_libraries.h"
#include "media/shared_library.h"

namespace cutty {

namespace {

// This struct and the calls below are the same in every version of LibRaw, so its headers are not needed to build.
struct DevelopedImage {
  int type;
  uint16_t height, width, colours, bits;
  uint32_t size;
  std::array<uint16_t, 1> samples;
};

SharedLibrary loadLibRaw() {
  const std::string name = rawLibraryName();
  if (!name.empty()) return SharedLibrary(name);
  throw Failure("Camera raw stills need LibRaw; install libraw-dev (Fedora: LibRaw; Arch and Alpine: libraw).");
}

}  // namespace

bool isCameraRaw(const std::string& file) {
  return isOneOf(toUpper(std::filesystem::path(file).extension()),
                 {".3FR", ".ARW", ".CR2", ".CR3", ".CRW", ".DNG", ".ERF", ".IIQ", ".KDC", ".MRW", ".NEF", ".NRW",
                  ".ORF", ".PEF", ".RAF", ".RW2", ".SR2", ".SRW"});
}

std::string developCameraRaw(const std::string& file) {
  const SharedLibrary library = loadLibRaw();
  const std::unique_ptr<void, void (*)(void*)> raw(allocated(library.function<void*(unsigned)>("libraw_init")(0)),
                                                   library.function<void(void*)>("libraw_close"));
  const auto require = [&](int error) {
    if (error != 0)
      throw Failure(file + " cannot be read as a camera's raw file: " +
                    textOf(library.function<const char*(int)>("libraw_strerror")(error)) + ".");
  };
  require(library.function<int(void*, const char*)>("libraw_open_file")(raw.get(), file.c_str()));
  require(library.function<int(void*)>("libraw_unpack")(raw.get()));
  const auto balance = library.function<float(void*, int)>("libraw_get_cam_mul");
  for (int colour = 0; colour < 4 && balance(raw.get(), 0) > 0; ++colour)
    library.function<void(void*, int, float)>("libraw_set_user_mul")(raw.get(), colour, balance(raw.get(), colour));
  library.function<void(void*, int)>("libraw_set_output_bps")(raw.get(), 16);
  // Each still of a series would otherwise be brightened by itself, and flicker.
  library.function<void(void*, int)>("libraw_set_no_auto_bright")(raw.get(), 1);
  require(library.function<int(void*)>("libraw_dcraw_process")(raw.get()));
  int error = 0;
  const std::unique_ptr<DevelopedImage, void (*)(DevelopedImage*)> image(
      library.function<DevelopedImage*(void*, int*)>("libraw_dcraw_make_mem_image")(raw.get(), &error),
      library.function<void(DevelopedImage*)>("libraw_dcraw_clear_mem"));
  require(error);

  std::string picture = (image->colours == 3 ? "P6 " : "P5 ") + std::to_string(image->width) + " " +
                        std::to_string(image->height) + " 65535\n";
  picture.reserve(picture.size() + image->size);
  for (const uint16_t sample : std::span(image->samples.data(), image->size / 2))
    picture.append({static_cast<char>(sample >> 8), static_cast<char>(sample)});
  return picture;
}

}  // namespace cutty
