#pragma once

#include "encode/encoder.h"

namespace cutty {

// Encodes one picture as the bytes of an image file. `draw` gives it in the shape that the codec needs.
std::string encodeImage(const Encoding& encoding, int width, int height,
                        const std::function<SharedFrame(const PictureShape&)>& draw);

}  // namespace cutty
