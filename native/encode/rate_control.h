#pragma once

#include <fstream>

#include "encode/encoder.h"

namespace cutty {

// An encoding's options, with its quality and its pass translated into this encoder's own options.
Options optionsFor(const AVCodecContext& encoder, const Encoding& encoding);

// Stores the first pass's statistics for the second, for encoders that do not keep a file themselves.
class PassStatistics {
 public:
  // Construct this before the encoder is opened, and keep it for as long as the encoder is used.
  PassStatistics(AVCodecContext& encoder, const Encoding& encoding);

  // Call this after each packet, and once more at the end.
  void collect(const AVCodecContext& encoder);

 private:
  std::string read_;
  std::ofstream written_;
};

}  // namespace cutty
