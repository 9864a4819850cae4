#include "audio/sound_readers.h"

namespace cutty {

void SoundReaders::nextBlock() {
  constexpr size_t kMaxIdle = 4;
  std::stable_sort(cursors_.begin(), cursors_.end(), [](auto& a, auto& b) { return a.lastUse > b.lastUse; });
  const auto busy =
      std::count_if(cursors_.begin(), cursors_.end(), [&](auto& cursor) { return cursor.lastUse == blocks_; });
  if (cursors_.size() > busy + kMaxIdle) cursors_.resize(busy + kMaxIdle);
  ++blocks_;
  effectStates.age();
}

// Reads with the source's nearest decoder that is not already in use at another position, or opens a new one.
void SoundReaders::read(const PlanSource& source, int rate, int64_t first, int64_t count, Samples& into, Task& task) {
  const auto file = library_.open(source.path, task);
  Cursor* nearest = nullptr;
  for (Cursor& cursor : cursors_) {
    const bool taken = cursor.lastUse == blocks_ && std::abs(cursor.next - first) > rate / 2;
    if (cursor.file != file || cursor.stream != source.stream || cursor.rate != rate || taken) continue;
    if (nearest == nullptr || std::abs(cursor.next - first) < std::abs(nearest->next - first)) nearest = &cursor;
  }
  if (nearest == nullptr) {
    auto reader = std::make_unique<SoundReader>(file, file->stream(source.stream, StreamKind::audio), rate, task);
    nearest = &cursors_.emplace_back(Cursor{source.stream, rate, file, std::move(reader)});
  }
  nearest->next = first + count;
  nearest->lastUse = blocks_;
  nearest->reader->read(first, count, into);
}

}  // namespace cutty
