#include "effects/filter_call.h"

#include <cmath>

namespace cutty {

FilterCall filterCallFor(const PlanEffect& effect, Flicks time) {
  const EffectDescription* found = allowedFilter(effect.name);
  if (found == nullptr) throw Failure("The effect " + effect.name + " is not installed on this machine.");
  FilterCall call{effect.name.substr(3), {}};
  for (const ParameterDescription& parameter : found->parameters) {
    const std::string& name = parameter.name;
    const auto& texts = parameter.type == "file" ? effect.files : effect.texts;
    if (isListed(parameter.type, "file text choice")) {
      if (texts.contains(name)) {
        call.options.emplace_back(name, texts.at(name));
      } else if (parameter.type != "file" && effect.curves.contains(name)) {
        // The project was made on an FFmpeg in which this option was a number.
        call.options.emplace_back(name, numberText(effect.curve(name).at(time)));
      }
    } else if (effect.curves.contains(name)) {
      const double value = std::clamp(effect.curve(name).at(time), parameter.lowest, parameter.highest);
      call.options.emplace_back(name,
                                parameter.type == "number" ? numberText(value) : std::to_string(std::llround(value)));
    } else if (name.ends_with("seed") && parameter.initial < 0) {
      // Without a fixed seed, the filter would give a different result on every run.
      call.options.emplace_back(name, "1");
    }
  }
  return call;
}

}  // namespace cutty
