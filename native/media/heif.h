// HEIF stills, such as the HEIC photos of phones. FFmpeg 5.1 reads none but the simplest AVIF.
#pragma once

#include <string>

namespace cutty {

enum class HeifKind { none, heic, avif };

// Judges by the file's first bytes. HEIF sequences count as `none`, since FFmpeg reads them as video.
HeifKind heifKindOf(const std::string& file);
// Decodes the primary image with libheif, to a PAM image: its tiles are joined, and it is cropped and turned upright.
std::string decodeHeif(const std::string& file);

}  // namespace cutty
