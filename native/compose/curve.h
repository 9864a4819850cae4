#pragma once

#include <vector>

#include "media/flicks.h"

namespace cutty {

// An animated value, as src/project/curves.ts resolves it. Between keyframes it is a cubic Bézier whose parameter is
// linear in time.
class Curve {
 public:
  struct Key {
    Flicks time = 0;
    double value = 0;
    // The Bézier control values before and after the keyframe.
    double arrive = 0;
    double leave = 0;
    bool holds = false;
  };

  Curve() = default;
  explicit Curve(double value, std::vector<Key> keys = {});

  double at(Flicks time) const;
  bool isConstantIn(Range range) const;
  // The range from the keyframe at or before `time` to the one after.
  Range keysAround(Flicks time) const;
  // The integral up to `time`, in flicks. Its origin is arbitrary, so only differences are meaningful.
  double integralTo(Flicks time) const;

 private:
  // The index of the first keyframe after `time`.
  size_t after(Flicks time) const;
  double integralAlong(size_t key, Flicks time) const;

  double value_ = 0;
  std::vector<Key> keys_;
  // The integral up to each keyframe.
  std::vector<double> integrals_;
};

}  // namespace cutty
