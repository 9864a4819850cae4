#pragma once

#include <string>
#include <vector>

namespace cutty {

// Describes an FFmpeg filter, a plugin, or a codec's options, in the form that src/effects/foreign.ts reads.
struct ParameterDescription {
  std::string name;
  std::string help;
  // One of number, whole, switch, choice, text or file.
  std::string type;
  double lowest = 0;
  double highest = 0;
  double initial = 0;
  std::string initialText;
  std::vector<std::string> choices;
};

struct EffectDescription {
  std::string name;
  std::string help;
  bool isSound = false;
  std::vector<ParameterDescription> parameters;
};

// The limit on a parameter's range: far beyond any real use, yet short enough to type.
constexpr double kMaxParameter = 1e9;

}  // namespace cutty
