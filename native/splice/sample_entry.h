// Builds the sample entry of a stream that is spliced from several H.264 or HEVC streams, by ISO/IEC 14496-15.
#pragma once

#include "encode/container.h"
#include "splice/syntax.h"

namespace cutty {

// What a render knows about in-band parameter sets: those that its sources send among their pictures.
enum class InBandSets {
  // None have been found, and the render can start again if one is.
  unexpected,
  // None have been found, but the output is a pipe, so the render cannot start again.
  unknown,
  present
};

// Thrown if in-band parameter sets are needed and the container has no sample entry that allows them.
class NoInBandEntry : public Failure {
 public:
  explicit NoInBandEntry(const Container& container)
      : Failure(container.name() + " cannot hold coding settings that change midway") {}
};

// Sets the extradata and codec tag of `parameters`, which start as the main source's, so that they are valid for all
// the `parts`. Returns how the packets must then carry their parameter sets.
NalPackaging writeSampleEntry(AVCodecParameters& parameters, const std::vector<const AVCodecParameters*>& parts,
                              const Container& container, InBandSets inBandSets);

// The MP4 tags for a stream with all its parameter sets in the header (avc1, hvc1), and for one that may send more in
// band (avc3, hev1).
uint32_t headerOnlyTagOf(AVCodecID codec);
uint32_t inBandTagOf(AVCodecID codec);

}  // namespace cutty
