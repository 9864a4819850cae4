// Integrated loudness, as ITU-R BS.1770 and EBU R128 define it.
#pragma once

#include <array>

#include "media/samples.h"

namespace cutty {

// The absolute gate in LUFS. Anything quieter counts as silence.
constexpr double kSilentLoudness = -70;

class LoudnessMeter {
 public:
  explicit LoudnessMeter(const SoundFormat& format);

  void add(const Samples& block);
  // The loudness in LUFS of all that was added, and at least `kSilentLoudness`. Sound that is shorter than the
  // standard's block of 400 ms is measured as one block.
  double integrated() const;

 private:
  struct Biquad {
    double operator()(double in);

    std::array<double, 5> factors;
    std::array<double, 2> held{};
  };
  struct Channel {
    double weight;
    std::array<Biquad, 2> filters;
  };

  static std::array<Biquad, 2> kWeighting(int rate);

  const int64_t step_;
  std::vector<Channel> channels_;
  // The weighted energy of each tenth of a second. The last one may be unfinished.
  std::vector<double> tenths_;
  int64_t samples_ = 0;
};

}  // namespace cutty
