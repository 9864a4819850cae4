#pragma once

#include <vector>

#include "media/flicks.h"

namespace cutty {

// A value over time, as src/project/curves.ts resolves it. From one key to the next it is a cubic Bézier whose
// parameter is linear in time.
class Curve {
 public:
  struct Key {
    Flicks time = 0;
    double value = 0;
    // The control values before and after it.
    double arrive = 0;
    double leave = 0;
    bool holds = false;
  };

  Curve() = default;
  explicit Curve(double value, std::vector<Key> keys = {});

  double at(Flicks time) const;
  bool isConstantIn(Range range) const;
  // From the key at or before `time` to the one after.
  Range keysAround(Flicks time) const;
  // From an origin of its own, in flicks.
  double integralTo(Flicks time) const;

 private:
  // The index of the first key after `time`.
  size_t after(Flicks time) const;
  double integralAlong(size_t key, Flicks time) const;

  double value_ = 0;
  std::vector<Key> keys_;
  // Up to each key.
  std::vector<double> integrals_;
};

}  // namespace cutty
