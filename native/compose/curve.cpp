#include "compose/curve.h"

#include <algorithm>

namespace cutty {

Curve::Curve(double value, std::vector<Key> keys) : value_(value), keys_(std::move(keys)) {
  for (size_t key = 0; key < keys_.size(); ++key)
    integrals_.push_back(key == 0 ? 0 : integrals_.back() + integralAlong(key - 1, keys_[key].time));
}

size_t Curve::after(Flicks time) const {
  return std::partition_point(keys_.begin(), keys_.end(),
                              [&](const Key& key) { return key.time <= time + kTimeEpsilon; }) -
         keys_.begin();
}

double Curve::at(Flicks time) const {
  const size_t next = after(time);
  if (next == 0) return keys_.empty() ? value_ : keys_.front().value;
  const Key& a = keys_[next - 1];
  if (next == keys_.size() || a.holds) return a.value;
  const Key& b = keys_[next];
  const double t = std::max(0.0, static_cast<double>(time - a.time) / static_cast<double>(b.time - a.time));
  const double u = 1 - t;
  return a.value + 3 * u * u * t * (a.leave - a.value) + 3 * u * t * t * (b.arrive - a.value) +
         t * t * t * (b.value - a.value);
}

bool Curve::isConstantIn(Range range) const {
  const size_t next = after(range.start);
  if (next != after(range.end)) return false;
  if (next == 0 || next == keys_.size()) return true;
  const Key& a = keys_[next - 1];
  const Key& b = keys_[next];
  return a.holds || (a.leave == a.value && b.arrive == a.value && b.value == a.value);
}

Range Curve::keysAround(Flicks time) const {
  const size_t next = after(time);
  return {next > 0 ? keys_[next - 1].time : -kForever, next < keys_.size() ? keys_[next].time : kForever};
}

double Curve::integralAlong(size_t key, Flicks time) const {
  const Key& a = keys_[key];
  const auto elapsed = static_cast<double>(time - a.time);
  if (key + 1 == keys_.size() || a.holds || elapsed <= 0) return a.value * elapsed;
  const Key& b = keys_[key + 1];
  const double t = elapsed / static_cast<double>(b.time - a.time);
  const double linear = 3 * (a.leave - a.value);
  const double square = 3 * (a.value - 2 * a.leave + b.arrive);
  const double cube = b.value - a.value + 3 * (a.leave - b.arrive);
  return elapsed * (a.value + t * (linear / 2 + t * (square / 3 + t * cube / 4)));
}

double Curve::integralTo(Flicks time) const {
  if (keys_.empty()) return value_ * static_cast<double>(time);
  const size_t key = std::max<size_t>(after(time), 1) - 1;
  return integrals_[key] + integralAlong(key, time);
}

}  // namespace cutty
