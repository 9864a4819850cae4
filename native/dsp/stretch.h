#pragma once

#include <deque>
#include <functional>

#include "media/flicks.h"
#include "media/samples.h"

namespace cutty {

// Plays sound at any changing speed, forward or backward, and keeps its pitch. Short overlapping pieces of the source
// are laid out evenly, each moved a little so that its wave lines up with the one before (the method called WSOLA).
// FFmpeg's atempo does the same, but only forward and at one speed.
class TimeStretcher {
 public:
  struct Source {
    int rate = 0;
    bool isReversed = false;
    // The source position of an output sample.
    std::function<double(int64_t sample)> positionOf;
    std::function<void(Range wanted, Samples& into)> read;
  };

  // Consecutive calls join without a seam.
  void read(const Source& source, Range wanted, Samples& into);

 private:
  // A piece is centred on output sample `number * hop`, and is two hops long.
  struct Piece {
    int64_t number = 0;
    Samples samples;
  };

  const Piece& pieceNumbered(int64_t number, const Source& source, int64_t hop);

  std::deque<Piece> recent_;
};

}  // namespace cutty
