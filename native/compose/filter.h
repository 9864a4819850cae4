#pragma once

#include <list>
#include <vector>

#include "compose/planes.h"
#include "compose/thread_pool.h"

namespace cutty {

// The resampling kernels. The Gaussian is for blurring, and takes its width from `deviation`.
enum class Kernel { nearest, bilinear, bicubic, lanczos, gaussian };

// The weights for resampling along one axis. The source's edge samples are repeated beyond its ends.
class Filter {
 public:
  struct Design {
    // Maps the source's coordinates to the result's.
    AxisMapping stretch;
    int sourceSize = 0;
    int size = 0;
    Kernel kernel = Kernel::bicubic;
    // The Gaussian's standard deviation, in source samples.
    double deviation = 0;

    bool operator==(const Design&) const = default;
  };

  void build(const Design& design);
  const Design& design() const { return design_; }
  // Whether the filter only shifts by whole samples, so that the result is a plain copy.
  bool onlyShifts() const { return onlyShifts_; }
  int start(int index) const { return first_ + starts_[index]; }

  // Computes row `y` of the result as levels. It uses row 0 of the scratch.
  friend void resampleRow(const Plane& from, const Filter& across, const Filter& down, int y,
                          ThreadPool::Scratch& scratch, float* to);

 private:
  // A range of results with the same weights and evenly spaced starts. Its ends are multiples of 4.
  struct EvenPart {
    int first = 0;
    int end = 0;
    int step = 0;
  };

  void findEvenPart();

  Design design_;
  EvenPart even_;
  bool onlyShifts_ = false;
  // The range of source samples that are used.
  int first_ = 0;
  int count_ = 0;
  int taps_ = 0;
  int paddedTaps_ = 0;
  std::vector<int32_t> starts_;
  std::vector<float> weights_;
};

// A cache of recent filters. A reference stays valid until many more have been asked for.
class Filters {
 public:
  const Filter& of(const Filter::Design& design);

 private:
  // The most recently used filter is first.
  std::list<Filter> recent_;
};

}  // namespace cutty
