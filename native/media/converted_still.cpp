#include "media/converted_still.h"

namespace cutty {
namespace {

class HeldBytes : public ByteSource {
 public:
  explicit HeldBytes(std::shared_ptr<const std::string> bytes) : bytes_(std::move(bytes)) {}

  int64_t size() const override { return std::ssize(*bytes_); }

  int read(int64_t position, std::span<uint8_t> into) noexcept override {
    std::copy_n(bytes_->data() + position, into.size(), into.data());
    return static_cast<int>(into.size());
  }

 private:
  std::shared_ptr<const std::string> bytes_;
};

}  // namespace

std::unique_ptr<ByteSource> ConvertedStill::open(const std::string& file, Convert convert) {
  const std::lock_guard lock(lock_);
  std::shared_ptr<const std::string> image = image_.lock();
  if (!image) image_ = image = std::make_shared<const std::string>(convert(file));
  return std::make_unique<HeldBytes>(image);
}

}  // namespace cutty
