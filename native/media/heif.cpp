#include "media/heif.h"

#include <fstream>

#include "media/optional_libraries.h"
#include "media/picture_shape.h"
#include "media/shared_library.h"

namespace cutty {
namespace {

// These are part of libheif's stable binary interface, so its headers are not needed for the build.
struct HeifError {
  int code;
  int subcode;
  const char* message;
};
constexpr int kHeifUnsupportedFeature = 4;
constexpr int kHeifPluginLoadingError = 11;
constexpr int kHeifColorspaceRgb = 1;
constexpr int kHeifChannelInterleaved = 10;
enum HeifChroma { kHeifRgb = 10, kHeifRgba = 11, kHeifDeepRgbBigEndian = 12, kHeifDeepRgbaBigEndian = 13 };

using HeifObject = std::unique_ptr<void, void (*)(void*)>;

// Interleaved samples of one byte, or of two in big-endian order.
struct HeifPixels {
  const uint8_t* data;
  int stride;
  int width;
  int height;
  int channels;
  int depth;
  bool isPremultiplied;
};

// PAM has whole bytes and straight alpha.
std::string pamOf(const HeifPixels& pixels) {
  const int bytes = pixels.depth > 8 ? 2 : 1;
  const int64_t ownLargest = (1 << pixels.depth) - 1;
  const int64_t largest = (1 << (8 * bytes)) - 1;
  std::string image = "P7\nWIDTH " + std::to_string(pixels.width) + "\nHEIGHT " + std::to_string(pixels.height) +
                      "\nDEPTH " + std::to_string(pixels.channels) + "\nMAXVAL " + std::to_string(largest) +
                      (pixels.channels == 4 ? "\nTUPLTYPE RGB_ALPHA" : "\nTUPLTYPE RGB") + "\nENDHDR\n";
  const ptrdiff_t samples = static_cast<ptrdiff_t>(pixels.width) * pixels.channels;
  image.reserve(image.size() + samples * bytes * pixels.height);
  for (ptrdiff_t y = 0; y < pixels.height; ++y) {
    const uint8_t* row = pixels.data + y * pixels.stride;
    if (ownLargest == largest && !pixels.isPremultiplied) {
      image.append(reinterpret_cast<const char*>(row), samples * bytes);
      continue;
    }
    const auto sampleAt = [&](ptrdiff_t at) -> int64_t {
      return bytes == 2 ? row[2 * at] << 8 | row[2 * at + 1] : row[at];
    };
    for (ptrdiff_t at = 0; at < samples; ++at) {
      const int64_t whole = pixels.isPremultiplied && at % 4 != 3 ? sampleAt(at / 4 * 4 + 3) : ownLargest;
      const int64_t value = std::min(largest, (sampleAt(at) * largest + whole / 2) / std::max<int64_t>(whole, 1));
      if (bytes == 2) image.push_back(static_cast<char>(value >> 8));
      image.push_back(static_cast<char>(value));
    }
  }
  return image;
}

}  // namespace

HeifKind heifKindOf(const std::string& file) {
  std::string head(12, '\0');
  std::ifstream(file, std::ios::binary).read(head.data(), std::ssize(head));
  if (head.substr(4, 4) != "ftyp") return HeifKind::none;
  const std::string brand = head.substr(8);
  if (brand == "avif") return HeifKind::avif;
  return isOneOf(brand, {"heic", "heix", "heim", "heis", "mif1", "mif2"}) ? HeifKind::heic : HeifKind::none;
}

std::string decodeHeif(const std::string& file) {
  if (!canLoad(kHeifLibraryName))
    throw Failure(file + " is a HEIF photo, which needs libheif; install libheif1 (Fedora, Arch and Alpine: libheif).");
  const SharedLibrary library(kHeifLibraryName);
  const auto require = [&](HeifError error) {
    if (error.code == 0) return;
    std::string cause = textOf(error.message);
    while (cause.ends_with('.') || cause.ends_with('\n')) cause.pop_back();
    const bool lacksDecoder = isOneOf(error.code, {kHeifUnsupportedFeature, kHeifPluginLoadingError});
    throw Failure(file + " cannot be read as a HEIF photo: " + cause +
                  (lacksDecoder
                       ? ". libheif may lack its HEVC decoder, libheif-plugin-libde265 (Fedora: libheif-freeworld)."
                       : "."));
  };
  const auto owned = [&](void* object, const char* release) {
    return HeifObject(allocated(object), library.function<void(void*)>(release));
  };
  const HeifObject context = owned(library.function<void*()>("heif_context_alloc")(), "heif_context_free");
  require(library.function<HeifError(void*, const char*, void*)>("heif_context_read_from_file")(context.get(),
                                                                                                file.c_str(), nullptr));
  void* made = nullptr;
  require(library.function<HeifError(void*, void**)>("heif_context_get_primary_image_handle")(context.get(), &made));
  const HeifObject handle = owned(made, "heif_image_handle_release");
  const auto ofHandle = [&](const char* name) { return library.function<int(void*)>(name)(handle.get()); };
  checkPictureSize(file, ofHandle("heif_image_handle_get_width"), ofHandle("heif_image_handle_get_height"));

  const bool alpha = ofHandle("heif_image_handle_has_alpha_channel") != 0;
  const bool isDeep = ofHandle("heif_image_handle_get_luma_bits_per_pixel") > 8;
  const int chroma = isDeep ? (alpha ? kHeifDeepRgbaBigEndian : kHeifDeepRgbBigEndian) : (alpha ? kHeifRgba : kHeifRgb);
  require(library.function<HeifError(void*, void**, int, int, void*)>("heif_decode_image")(
      handle.get(), &made, kHeifColorspaceRgb, chroma, nullptr));
  const HeifObject image = owned(made, "heif_image_release");
  const auto ofImage = [&](const char* name) {
    return library.function<int(void*, int)>(name)(image.get(), kHeifChannelInterleaved);
  };
  int stride = 0;
  const uint8_t* data = library.function<const uint8_t*(void*, int, int*)>("heif_image_get_plane_readonly")(
      image.get(), kHeifChannelInterleaved, &stride);
  if (data == nullptr) throw Failure(file + " cannot be read as a HEIF photo: it has no picture.");
  return pamOf({data, stride, ofImage("heif_image_get_width"), ofImage("heif_image_get_height"), alpha ? 4 : 3,
                isDeep ? std::clamp(ofImage("heif_image_get_bits_per_pixel_range"), 9, 16) : 8,
                alpha && ofHandle("heif_image_handle_is_premultiplied_alpha") != 0});
}

}  // namespace cutty
