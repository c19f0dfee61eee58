#include "host/base/parallel.hpp"

#include <omp.h>

#include <atomic>
#include <exception>

namespace manyleaf {

int available_threads() {
  return omp_get_max_threads();
}

void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t, int)>& work) {
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic) num_threads(threads) if (count > 1 && threads > 1)
  for (std::size_t index = 0; index < count; ++index) {
    if (failed) continue;
    try {
      work(index, omp_get_thread_num());
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace manyleaf
