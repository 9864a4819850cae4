#pragma once

#include <fstream>

#include "encode/encoder.h"

namespace cutty {

// An encoding's options, with its quality and its pass in the words of that encoder.
Options optionsFor(const AVCodecContext& encoder, const Encoding& encoding);

// What a first pass tells the second, for encoders that leave the keeping of it to their caller.
class PassStatistics {
 public:
  // Before the encoder is started. It must outlive the encoder's use.
  PassStatistics(AVCodecContext& encoder, const Encoding& encoding);

  // After each packet, and once more at the end.
  void collect(const AVCodecContext& encoder);

 private:
  std::string read_;
  std::ofstream written_;
};

}  // namespace cutty
