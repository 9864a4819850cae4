#include "media/sequence.h"

#include <algorithm>
#include <filesystem>
#include <vector>

#include "media/av.h"

namespace cutty {
namespace {

constexpr const char* kDigits = "0123456789";

std::string withPercentEscaped(const std::string& text) {
  std::string escaped;
  for (const char character : text) escaped.append(character == '%' ? 2 : 1, character);
  return escaped;
}

}  // namespace

std::optional<Sequence> Sequence::named(const std::string& path) {
  const size_t name = path.rfind('/') + 1;
  const size_t mark = path.rfind('%');
  if (mark == std::string::npos || mark < name) return std::nullopt;
  const size_t last = path.find_first_not_of(kDigits, mark + 1);
  std::error_code ignored;
  if (last > mark + 3 || path[last] != 'd' || std::filesystem::exists(path, ignored)) return std::nullopt;
  return Sequence{name > 0 ? path.substr(0, name) : "./", path.substr(name, mark - name),
                  path.substr(mark, last + 1 - mark), path.substr(last + 1)};
}

std::string Sequence::pattern() const {
  return withPercentEscaped(folder + prefix) + number + withPercentEscaped(suffix);
}

int Sequence::firstNumber() const {
  const size_t width = number.size() > 2 ? std::stoul(number.substr(1)) : 1;
  std::vector<int> numbers;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename();
    if (name.size() < prefix.size() + width + suffix.size() || !name.starts_with(prefix) || !name.ends_with(suffix))
      continue;
    const std::string digits = name.substr(prefix.size(), name.size() - prefix.size() - suffix.size());
    const bool padded = digits.size() == width || (digits[0] != '0' && digits.size() > width);
    if (padded && digits.size() < 10 && digits.find_first_not_of(kDigits) == std::string::npos)
      numbers.push_back(std::stoi(digits));
  }
  const std::string path = folder + prefix + number + suffix;
  if (numbers.empty()) throw Failure("No numbered image matches " + path + ".");
  std::sort(numbers.begin(), numbers.end());
  const auto hole = std::adjacent_find(numbers.begin(), numbers.end(), [](int a, int b) { return b != a + 1; });
  if (hole != numbers.end())
    throw Failure("Image " + std::to_string(*hole + 1) + " of " + path +
                  " is missing; restore it or renumber the rest.");
  return numbers.front();
}

}  // namespace cutty
