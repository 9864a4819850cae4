#include "compose/thread_pool.h"

#include <algorithm>

extern "C" {
#include <libavutil/cpu.h>
}

namespace cutty {

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(lock_);
    stopping_ = true;
  }
  posted_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void ThreadPool::run(int rows, int width, void* context, Call call) {
  // A smaller batch would be finished before another thread could wake.
  constexpr int kPixelsPerBatch = 1 << 16;
  constexpr int kMaxThreads = 16;
  std::unique_lock lock(lock_);
  context_ = context;
  call_ = call;
  rows_ = rows;
  next_ = 0;
  batch_ = std::max(1, kPixelsPerBatch / std::max(1, width));
  if (rows > 4 * batch_) {
    if (threads_.empty()) {
      for (int count = 1; count < std::min(av_cpu_count(), kMaxThreads); ++count)
        threads_.emplace_back([this] { serve(); });
    }
    posted_.notify_all();
  }
  takeRows(lock, own_);
  finished_.wait(lock, [this] { return busy_ == 0; });
}

void ThreadPool::takeRows(std::unique_lock<std::mutex>& lock, Scratch& scratch) {
  ++busy_;
  while (next_ < rows_) {
    const int first = next_;
    const int end = next_ = std::min(rows_, next_ + batch_);
    lock.unlock();
    for (int y = first; y < end; ++y) call_(context_, y, scratch);
    lock.lock();
  }
  if (--busy_ == 0) finished_.notify_all();
}

void ThreadPool::serve() {
  Scratch scratch;
  std::unique_lock lock(lock_);
  while (true) {
    posted_.wait(lock, [this] { return stopping_ || next_ < rows_; });
    if (stopping_) return;
    takeRows(lock, scratch);
  }
}

}  // namespace cutty
