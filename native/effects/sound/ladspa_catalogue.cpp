#include "effects/sound/ladspa_catalogue.h"

#include <cmath>
#include <filesystem>
#include <set>
#include <sstream>

#include "effects/crash_report.h"
#include "media/shared_library.h"

namespace cutty {

namespace {

// Turns a plugin's or a port's name into lower-case words joined by dashes, without any part in brackets.
std::string slugOf(const std::string& text) {
  std::string slug;
  for (const unsigned char character : text.substr(0, text.find_first_of("([", 1))) {
    if (std::isalnum(character) != 0)
      slug += static_cast<char>(std::tolower(character));
    else if (!slug.empty() && slug.back() != '-')
      slug += '-';
  }
  return slug.substr(0, slug.find_last_not_of('-') + 1);
}

double initialOf(LADSPA_PortRangeHintDescriptor hints, double low, double high) {
  const auto along = [&](double share) {
    return LADSPA_IS_HINT_LOGARITHMIC(hints) && low > 0 && high > 0 ? low * std::pow(high / low, share)
                                                                    : std::lerp(low, high, share);
  };
  switch (hints & LADSPA_HINT_DEFAULT_MASK) {
    case LADSPA_HINT_DEFAULT_MINIMUM:
      return low;
    case LADSPA_HINT_DEFAULT_LOW:
      return along(0.25);
    case LADSPA_HINT_DEFAULT_MIDDLE:
      return along(0.5);
    case LADSPA_HINT_DEFAULT_HIGH:
      return along(0.75);
    case LADSPA_HINT_DEFAULT_MAXIMUM:
      return high;
    case LADSPA_HINT_DEFAULT_1:
      return 1;
    case LADSPA_HINT_DEFAULT_100:
      return 100;
    case LADSPA_HINT_DEFAULT_440:
      return 440;
    default:
      return 0;
  }
}

void addPlugin(std::map<std::string, LadspaPlugin>& plugins, const LADSPA_Descriptor& descriptor) {
  LadspaPlugin plugin{&descriptor, {"ladspa-" + slugOf(textOf(descriptor.Label)), textOf(descriptor.Name), true}, {}};
  auto& parameters = plugin.description.parameters;
  bool makesSound = false;
  for (unsigned long port = 0; port < descriptor.PortCount; ++port) {
    const LADSPA_PortDescriptor kind = descriptor.PortDescriptors[port];
    makesSound = makesSound || (LADSPA_IS_PORT_AUDIO(kind) && LADSPA_IS_PORT_OUTPUT(kind));
    if (!LADSPA_IS_PORT_CONTROL(kind) || !LADSPA_IS_PORT_INPUT(kind)) continue;
    ParameterDescription parameter = describePort(descriptor, port, 48'000);
    if (parameter.name.empty() ||
        std::ranges::any_of(parameters, [&](auto& other) { return other.name == parameter.name; }))
      parameter.name += std::to_string(port);
    parameters.push_back(parameter);
    plugin.ports.push_back(port);
  }
  const auto taken = plugins.find(plugin.description.name);
  if (taken != plugins.end() && taken->second.descriptor->UniqueID != descriptor.UniqueID)
    plugin.description.name += "-" + std::to_string(descriptor.UniqueID);
  if (makesSound) plugins.emplace(plugin.description.name, plugin);
}

std::map<std::string, LadspaPlugin> scanPlugins() {
  const char* chosen = std::getenv("LADSPA_PATH");
  std::istringstream folders(chosen != nullptr ? chosen : "/usr/local/lib/ladspa:/usr/lib/ladspa:/usr/lib64/ladspa");
  std::map<std::string, LadspaPlugin> plugins;
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::error_code absent;
    const std::set<std::filesystem::path> files{std::filesystem::directory_iterator(folder, absent),
                                                std::filesystem::directory_iterator()};
    for (const auto& file : files) {
      if (file.extension() != ".so") continue;
      const CrashSuspect suspect(file.native(), std::nullopt);
      try {
        const auto describe = SharedLibrary(file).function<decltype(ladspa_descriptor)>("ladspa_descriptor");
        for (unsigned long index = 0; describe(index) != nullptr; ++index) addPlugin(plugins, *describe(index));
      } catch (const Failure&) {
        // The file is not a LADSPA plugin.
      }
    }
  }
  return plugins;
}

}  // namespace

ParameterDescription describePort(const LADSPA_Descriptor& plugin, unsigned long port, int rate) {
  const auto [hints, lower, upper] = plugin.PortRangeHints[port];
  const double unit = LADSPA_IS_HINT_SAMPLE_RATE(hints) ? rate : 1;
  const bool toggles = LADSPA_IS_HINT_TOGGLED(hints);
  const double low = toggles                               ? 0
                     : LADSPA_IS_HINT_BOUNDED_BELOW(hints) ? std::fmax(lower * unit, -kMaxParameter)
                                                           : -kMaxParameter;
  const double high = toggles
                          ? 1
                          : std::fmax(low, LADSPA_IS_HINT_BOUNDED_ABOVE(hints) ? std::fmin(upper * unit, kMaxParameter)
                                                                               : kMaxParameter);
  const std::string name = textOf(plugin.PortNames[port]);
  return {slugOf(name), name, toggles ? "switch" : LADSPA_IS_HINT_INTEGER(hints) ? "whole" : "number",
          low,          high, std::clamp(initialOf(hints, low, high), low, high)};
}

const std::map<std::string, LadspaPlugin>& ladspaPlugins() {
  static const std::map<std::string, LadspaPlugin> plugins = scanPlugins();
  return plugins;
}

}  // namespace cutty
