#pragma once

#include <condition_variable>
#include <future>
#include <mutex>
#include <thread>

namespace manyleaf {

/// Does one job at a time beside the caller. Unlike a new thread for each, it reuses its heap and its OpenMP team.
class SideThread {
 public:
  /// Waits for the job in hand.
  ~SideThread();

  /// Waits for the job before, as `wait` does.
  void start(std::packaged_task<void()> job);
  /// Waits for the job in hand, if there is one, and throws what it threw.
  void wait();
  /// Likewise, but it drops what the job threw, as one must while another exception is on its way.
  void settle();
  bool is_idle() const;

 private:
  void serve();

  std::mutex mutex_;
  std::condition_variable wake_;
  std::packaged_task<void()> job_;
  bool closing_ = false;
  std::future<void> outcome_;
  std::thread thread_;
};

}  // namespace manyleaf
