// The parts of libass's stable binary interface that cutty uses. With them declared here, the build needs no
// libass-dev, which on Debian brings about fifty more packages.
#pragma once

#include <cstdarg>
#include <cstdint>

#include "media/shared_library.h"

namespace cutty {

struct AssLibrary;
struct AssRenderer;
struct AssTrack;

// The first members of libass's ASS_Image: a mask of one colour, at a place on the page.
struct AssImage {
  int width;
  int height;
  int stride;
  const uint8_t* mask;
  // 0xRRGGBBAA, where AA is the transparency.
  uint32_t colour;
  int x;
  int y;
  const AssImage* next;
};

constexpr int kAssAnyFontProvider = 1;

struct Libass {
  static const Libass& get() {
    static const Libass loaded;
    return loaded;
  }

  using Logger = void(int level, const char* format, va_list values, void* data);

  const SharedLibrary library{"libass.so.9"};
  CUTTY_IMPORT_AS(ass_library_init, AssLibrary*());
  CUTTY_IMPORT_AS(ass_library_done, void(AssLibrary*));
  CUTTY_IMPORT_AS(ass_set_message_cb, void(AssLibrary*, Logger*, void* data));
  CUTTY_IMPORT_AS(ass_set_style_overrides, void(AssLibrary*, const char* const* overrides));
  CUTTY_IMPORT_AS(ass_renderer_init, AssRenderer*(AssLibrary*));
  CUTTY_IMPORT_AS(ass_renderer_done, void(AssRenderer*));
  CUTTY_IMPORT_AS(ass_set_fonts, void(AssRenderer*, const char* file, const char* family, int provider,
                                      const char* config, int update));
  CUTTY_IMPORT_AS(ass_set_frame_size, void(AssRenderer*, int width, int height));
  CUTTY_IMPORT_AS(ass_set_storage_size, void(AssRenderer*, int width, int height));
  CUTTY_IMPORT_AS(ass_set_pixel_aspect, void(AssRenderer*, double aspect));
  CUTTY_IMPORT_AS(ass_new_track, AssTrack*(AssLibrary*));
  CUTTY_IMPORT_AS(ass_free_track, void(AssTrack*));
  CUTTY_IMPORT_AS(ass_process_codec_private, void(AssTrack*, const char* header, int size));
  CUTTY_IMPORT_AS(ass_process_chunk, void(AssTrack*, const char* event, int size, long long start, long long duration));
  CUTTY_IMPORT_AS(ass_render_frame, const AssImage*(AssRenderer*, AssTrack*, long long time, int* change));
};

}  // namespace cutty
