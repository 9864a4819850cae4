#pragma once

#include <ladspa.h>
#include <map>

#include "media/description.h"

namespace cutty {

struct LadspaPlugin {
  const LADSPA_Descriptor* descriptor;
  EffectDescription description;
  // The port of each parameter.
  std::vector<unsigned long> ports;
};

// The plugins in the folders of LADSPA_PATH, by their names as effects. A project can name a plugin, but never a file.
const std::map<std::string, LadspaPlugin>& ladspaPlugins();

// Describes a control port, with the bounds that it has at the sample rate `rate`.
ParameterDescription describePort(const LADSPA_Descriptor& plugin, unsigned long port, int rate);

}  // namespace cutty
