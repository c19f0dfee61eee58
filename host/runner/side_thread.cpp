#include "host/runner/side_thread.hpp"

#include <utility>

namespace manyleaf {

SideThread::~SideThread() {
  if (!thread_.joinable()) return;
  {
    const std::scoped_lock lock(mutex_);
    closing_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void SideThread::start(std::packaged_task<void()> job) {
  wait();
  if (!thread_.joinable()) thread_ = std::thread(&SideThread::serve, this);
  outcome_ = job.get_future();
  {
    const std::scoped_lock lock(mutex_);
    job_ = std::move(job);
  }
  wake_.notify_one();
}

void SideThread::wait() {
  if (outcome_.valid()) outcome_.get();
}

void SideThread::settle() {
  if (outcome_.valid()) std::exchange(outcome_, {}).wait();
}

bool SideThread::is_idle() const {
  return !outcome_.valid() || outcome_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

void SideThread::serve() {
  for (;;) {
    std::unique_lock lock(mutex_);
    wake_.wait(lock, [&] { return job_.valid() || closing_; });
    if (!job_.valid()) return;
    auto job = std::move(job_);
    lock.unlock();
    job();
  }
}

}  // namespace manyleaf
