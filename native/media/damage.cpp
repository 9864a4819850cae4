#include "media/damage.h"

#include <vector>

namespace cutty {
namespace {

std::string clockOf(int64_t seconds) {
  const auto padded = [](int64_t number) { return (number < 10 ? ":0" : ":") + std::to_string(number); };
  const int64_t minutes = seconds / 60;
  return (minutes < 60 ? std::to_string(minutes) : std::to_string(minutes / 60) + padded(minutes % 60)) +
         padded(seconds % 60);
}

}  // namespace

std::string DamageLog::take() {
  constexpr size_t kMaxNamed = 5;
  const std::lock_guard lock(lock_);
  std::vector<std::string> places;
  for (const int64_t second : seconds_) {
    if (!seconds_.contains(second - 1)) places.push_back(clockOf(second));
  }
  seconds_.clear();
  if (places.size() > kMaxNamed + 1) {
    places[kMaxNamed] = std::to_string(places.size() - kMaxNamed) + " more places";
    places.resize(kMaxNamed + 1);
  }
  std::string text;
  for (const std::string& place : places)
    text.append(text.empty() ? "" : &place == &places.back() ? " and " : ", ").append(place);
  return text;
}

}  // namespace cutty
