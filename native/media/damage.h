#pragma once

#include <mutex>
#include <set>
#include <string>

#include "media/flicks.h"

namespace cutty {

// The times at which reading a file has found damage. Any thread may add to the log.
class DamageLog {
 public:
  void note(Flicks time) {
    const std::lock_guard lock(lock_);
    seconds_.insert(std::max<Flicks>(time, 0) / kSecond);
  }

  // Returns and clears the times, worded as "0:12, 1:30:05 and 4 more places"; empty if there are none.
  std::string take();

 private:
  std::mutex lock_;
  std::set<int64_t> seconds_;
};

}  // namespace cutty
