// Hosts LADSPA plugins as effects.
#include <list>

#include "effects/crash_report.h"
#include "effects/sound/context.h"
#include "effects/sound/ladspa_catalogue.h"

namespace cutty {
namespace {

// One instance of a plugin, with a buffer on every port.
class Instance {
 public:
  Instance(const LadspaPlugin& plugin, int rate)
      : plugin_(*plugin.descriptor),
        handle_(plugin_.instantiate(&plugin_, rate)),
        ports_(plugin_.PortCount, std::vector<float>(SoundEffectContext::kBlock)) {
    if (handle_ == nullptr)
      throw Failure("The plugin " + plugin.description.name + " cannot start at " + std::to_string(rate) + " Hz.");
    for (unsigned long port = 0; port < plugin_.PortCount; ++port) {
      plugin_.connect_port(handle_, port, ports_[port].data());
      const LADSPA_PortDescriptor kind = plugin_.PortDescriptors[port];
      if (LADSPA_IS_PORT_AUDIO(kind)) (LADSPA_IS_PORT_INPUT(kind) ? inputs : outputs).push_back(&ports_[port]);
      if (LADSPA_IS_PORT_CONTROL(kind) && LADSPA_IS_PORT_OUTPUT(kind) && textOf(plugin_.PortNames[port]) == "latency")
        latency_ = ports_[port].data();
    }
  }
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  ~Instance() {
    if (active_ && plugin_.deactivate != nullptr) plugin_.deactivate(handle_);
    plugin_.cleanup(handle_);
  }

  void set(unsigned long port, float value) { ports_[port][0] = value; }
  // The plugin is activated on its first run, since some plugins read their controls when they are activated.
  void run() {
    if (!std::exchange(active_, true) && plugin_.activate != nullptr) plugin_.activate(handle_);
    plugin_.run(handle_, SoundEffectContext::kBlock);
  }
  int64_t latency() const {
    return latency_ != nullptr && *latency_ > 0 && *latency_ < 1e6F ? std::lround(*latency_) : 0;
  }

  std::vector<std::vector<float>*> inputs;
  std::vector<std::vector<float>*> outputs;

 private:
  const LADSPA_Descriptor& plugin_;
  LADSPA_Handle handle_;
  Samples ports_;
  const float* latency_ = nullptr;
  bool active_ = false;
};

// Runs as many instances of a plugin as it takes to give every channel an output.
class LadspaHost {
 public:
  LadspaHost(SoundEffectContext& context, int64_t first)
      : plugin_(ladspaPlugins().at(context.effect.name)), fed_(first) {
    for (size_t covered = 0; covered < static_cast<size_t>(context.format.layout.count());)
      covered += instances_.emplace_back(plugin_, context.rate).outputs.size();
  }

  void next(SoundEffectContext& context, int64_t, Samples& block) {
    context.input({fed_, fed_ + SoundEffectContext::kBlock}, input_);
    const CrashSuspect suspect(context.effect.name, context.timeOf(fed_));
    block.resize(input_.size());
    size_t first = 0;
    for (Instance& instance : instances_) {
      setControls(context, instance);
      const size_t width = std::min(instance.outputs.size(), input_.size() - first);
      for (size_t port = 0; port < instance.inputs.size(); ++port)
        std::ranges::copy(input_[first + port % width], instance.inputs[port]->begin());
      // A plugin with one input and several outputs is fed the mean of their channels.
      for (size_t other = 1; instance.inputs.size() == 1 && other < width; ++other) {
        std::ranges::transform(
            *instance.inputs[0], input_[first + other], instance.inputs[0]->begin(),
            [other](float mean, float sample) { return mean + (sample - mean) / static_cast<float>(other + 1); });
      }
      instance.run();
      for (size_t port = 0; port < width; ++port) block[first + port] = *instance.outputs[port];
      first += width;
    }
    if (latencyLeft_ < 0) latencyLeft_ = instances_.front().latency();
    const int64_t dropped = std::min<int64_t>(latencyLeft_, SoundEffectContext::kBlock);
    for (auto& channel : block) channel.erase(channel.begin(), channel.begin() + dropped);
    latencyLeft_ -= dropped;
    fed_ += SoundEffectContext::kBlock;
  }

 private:
  void setControls(const SoundEffectContext& context, Instance& instance) const {
    for (size_t index = 0; index < plugin_.ports.size(); ++index) {
      const std::string& name = plugin_.description.parameters[index].name;
      const ParameterDescription port = describePort(*plugin_.descriptor, plugin_.ports[index], context.rate);
      const double value =
          context.effect.curves.contains(name) ? context.at(name, fed_) : plugin_.description.parameters[index].initial;
      instance.set(
          plugin_.ports[index],
          static_cast<float>(std::clamp(port.type == "number" ? value : std::round(value), port.lowest, port.highest)));
    }
  }

  const LadspaPlugin& plugin_;
  std::list<Instance> instances_;
  int64_t fed_;
  // The samples of the plugin's latency that are still to be dropped, or -1 until the plugin has reported it.
  int64_t latencyLeft_ = -1;
  Samples input_;
};

void hostLadspa(SoundEffectContext& context, Range wanted, Samples& into) {
  if (!ladspaPlugins().contains(context.effect.name))
    throw Failure("The effect " + context.effect.name + " is not installed on this machine.");
  context.stream<LadspaHost>(SoundEffectContext::kEndless, wanted, into);
}

const SoundRegistration kLadspa{"ladspa-", {hostLadspa}};

}  // namespace
}  // namespace cutty
