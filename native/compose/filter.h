#pragma once

#include <list>
#include <vector>

#include "compose/planes.h"
#include "compose/thread_pool.h"

namespace cutty {

// The Gaussian is for blurring, with a width of its own.
enum class Kernel { nearest, bilinear, bicubic, lanczos, gaussian };

// How the samples along one axis of a result weigh those of a source, whose ends go on for ever.
class Filter {
 public:
  struct Design {
    // From the source's coordinates to the result's.
    AxisMapping stretch;
    int sourceSize = 0;
    int size = 0;
    Kernel kernel = Kernel::bicubic;
    // Of the Gaussian, in source samples.
    double deviation = 0;

    bool operator==(const Design&) const = default;
  };

  void build(const Design& design);
  const Design& design() const { return design_; }
  // Each result is one source sample, the next after the last one's.
  bool onlyShifts() const { return onlyShifts_; }
  int start(int index) const { return first_ + starts_[index]; }

  // Row `y` of the result, as levels. It uses the scratch's row 0.
  friend void resampleRow(const Plane& from, const Filter& across, const Filter& down, int y,
                          ThreadPool::Scratch& scratch, float* to);

 private:
  // Results whose weights are the same and whose starts lie evenly. Its ends are multiples of 4.
  struct EvenPart {
    int first = 0;
    int end = 0;
    int step = 0;
  };

  void findEvenPart();

  Design design_;
  EvenPart even_;
  bool onlyShifts_ = false;
  // The source samples that are used at all.
  int first_ = 0;
  int count_ = 0;
  int taps_ = 0;
  int paddedTaps_ = 0;
  std::vector<int32_t> starts_;
  std::vector<float> weights_;
};

// The last few filters. One stays valid until many more have been asked for.
class Filters {
 public:
  const Filter& of(const Filter::Design& design);

 private:
  // The latest first.
  std::list<Filter> recent_;
};

}  // namespace cutty
