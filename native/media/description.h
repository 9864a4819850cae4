#pragma once

#include <string>
#include <vector>

namespace cutty {

// An effect that comes from elsewhere, as src/effects/foreign.ts reads it.
struct ParameterDescription {
  std::string name;
  std::string help;
  // number, whole, switch, choice, text or file.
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

// Far beyond any use, and within what can be typed.
constexpr double kMaxParameter = 1e9;

}  // namespace cutty
