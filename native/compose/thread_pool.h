#pragma once

#include <array>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

namespace cutty {

// Shares rows of a picture out among the cores. One thread at a time may use it.
class ThreadPool {
 public:
  // Rows of floats that belong to one thread. Each has room for a whole vector past its end.
  class Scratch {
   public:
    float* row(size_t index, int width) {
      if (rows_[index].size() < width + kSpare) rows_[index].resize(width + kSpare);
      return rows_[index].data();
    }

   private:
    static constexpr size_t kSpare = 128;
    std::array<std::vector<float>, 10> rows_;
  };

  ThreadPool() = default;
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  // Calls `work(y, scratch)` for each row, and returns when all are done. `work` must not throw.
  template <typename Work>
  void eachRow(int rows, int width, Work work) {
    run(rows, width, &work, [](void* context, int y, Scratch& scratch) { (*static_cast<Work*>(context))(y, scratch); });
  }

 private:
  using Call = void (*)(void*, int, Scratch&);

  void run(int rows, int width, void* context, Call call);
  void serve();
  void takeRows(std::unique_lock<std::mutex>& lock, Scratch& scratch);

  std::vector<std::thread> threads_;
  Scratch own_;
  // Guards everything below; never held while working.
  std::mutex lock_;
  std::condition_variable posted_;
  std::condition_variable finished_;
  void* context_ = nullptr;
  Call call_ = nullptr;
  int rows_ = 0;
  int batch_ = 1;
  int next_ = 0;
  int busy_ = 0;
  bool stopping_ = false;
};

}  // namespace cutty
