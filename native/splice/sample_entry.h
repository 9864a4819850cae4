// The header of a stream that is spliced from several H.264 or HEVC streams, by the rules of ISO/IEC 14496-15.
#pragma once

#include "encode/container.h"
#include "splice/syntax.h"

namespace cutty {

// What a render knows of parameter sets among its sources' pictures.
enum class InBandSets {
  // None have been met, and the render can start again if one is.
  unexpected,
  // None have been met, but the output is a pipe.
  unknown,
  present
};

// The container has no sample entry for parameter sets among the pictures.
class NoInBandEntry : public Failure {
 public:
  explicit NoInBandEntry(const Container& container)
      : Failure(container.name() + " cannot hold coding settings that change") {}
};

// Gives `parameters`, which start as those of the leading source, a header and a tag that are true of all the `parts`.
// Returns how the packets must then carry their parameter sets.
NalPackaging writeSampleEntry(AVCodecParameters& parameters, const std::vector<const AVCodecParameters*>& parts,
                              const Container& container, InBandSets inBandSets);

// The tags of an MP4 stream that has all its parameter sets in its header, and of one whose pictures may bring more.
uint32_t headerOnlyTagOf(AVCodecID codec);
uint32_t inBandTagOf(AVCodecID codec);

}  // namespace cutty
