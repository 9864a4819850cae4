// What video and audio effects share: registration by name, analysis results and state between requests.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <string>
#include <typeindex>
#include <vector>

#include "media/av.h"
#include "media/flicks.h"

namespace cutty {

// The result of an analysis for one of the effect's curves: its keyframes, or with a single keyframe its constant
// value.
struct AnalysedCurve {
  std::string name;
  std::vector<std::pair<Flicks, double>> keys;
};
using AnalysisResult = std::vector<AnalysedCurve>;

// An effect registers itself by defining one of these beside its code. src/effects declares its parameters.
template <typename Effect>
class EffectRegistration {
 public:
  // A name that ends in a dash matches every name that starts with it.
  EffectRegistration(std::string name, Effect effect) { all().emplace(std::move(name), effect); }

  static const Effect& named(const std::string& name) {
    auto found = all().find(name);
    if (found == all().end()) found = all().find(name.substr(0, name.find('-') + 1));
    if (found == all().end()) throw Failure("The engine has no effect named " + name + ".");
    return found->second;
  }

 private:
  // The map changes only during static initialisation, so it needs no lock.
  static std::map<std::string, Effect>& all() {
    static std::map<std::string, Effect> effects;
    return effects;
  }
};

// The state that effects keep between requests. State that has not been used lately is dropped.
class EffectStateCache {
 public:
  using Key = std::array<int64_t, 5>;

  template <typename State>
  State& of(const Key& key) {
    Entry& entry = entries_[{key, typeid(State)}];
    if (!entry.state) entry.state = std::make_shared<State>();
    entry.lastUse = round_;
    return *static_cast<State*>(entry.state.get());
  }

  // Drops old state. Call this between requests, when no state is in use.
  void age() {
    constexpr int kRoundsKept = 4;
    ++round_;
    std::erase_if(entries_, [&](auto& each) { return each.second.lastUse < round_ - kRoundsKept; });
  }

 private:
  struct Entry {
    std::shared_ptr<void> state;
    int64_t lastUse = 0;
  };

  std::map<std::pair<Key, std::type_index>, Entry> entries_;
  int64_t round_ = 0;
};

// Limits how deeply effects call one another, which is endless only if tracks feed each other in a loop.
class RecursionGuard {
 public:
  explicit RecursionGuard(int& depth) : depth_(depth) {
    if (depth >= 300) throw Failure("Shared effects or tracks feed one another in a loop; detach one of them.");
    ++depth_;
  }
  RecursionGuard(const RecursionGuard&) = delete;
  RecursionGuard& operator=(const RecursionGuard&) = delete;
  ~RecursionGuard() { --depth_; }

 private:
  int& depth_;
};

}  // namespace cutty
