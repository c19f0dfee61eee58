#include "host/runner/loop.hpp"

#include <fmt/core.h>

#include <atomic>
#include <chrono>
#include <deque>
#include <future>
#include <stdexcept>
#include <thread>
#include <utility>

#include "host/runner/batch_bytes.hpp"
#include "host/runner/dispatcher.hpp"
#include "host/runner/ranks.hpp"
#include "host/runner/worker.hpp"

namespace manyleaf {
namespace {

/// A rank asks for a batch with its fingerprint, and is answered with one or with no bytes.
enum Tag { ask_ahead = 1, ask_and_wait, answer, finished_batch };

/// MPI's own waiting would keep a core busy.
void pause_briefly() {
  std::this_thread::sleep_for(std::chrono::milliseconds(2));
}

/// Rank 0's own share of the work. It ends early once `abandoned` is set.
void work_locally(const Simulation& simulation, const Design& design, Backend& backend, const LoopOptions& options,
                  Dispatcher& dispatcher, const std::atomic<bool>& abandoned) {
  Worker worker(simulation, design, backend, options, [&](double years, std::size_t members) {
    if (abandoned) throw std::runtime_error("the run has ended.");
    dispatcher.follow(years, members);
  });
  const auto next = [&](bool wait) {
    auto batch = dispatcher.hand_out();
    for (; !batch && wait && !abandoned && !dispatcher.all_handed_out(); batch = dispatcher.hand_out()) pause_briefly();
    return batch;
  };
  worker.work(next, [&](Batch batch) { dispatcher.take_back(std::move(batch), true); });
}

/// Serves the other ranks until each has been told that nothing is left.
void serve_ranks(const LoopOptions& options, Dispatcher& dispatcher, std::future<void>& local) {
  Ranks& ranks = *options.ranks;
  const auto send = [&](int to, const std::optional<Batch>& batch) {
    ranks.send(to, answer, batch ? to_bytes(*batch, false) : "");
  };
  std::deque<int> waiting;
  for (int working = ranks.count() - 1; working > 0;) {
    if (local.valid() && local.wait_for(std::chrono::seconds(0)) == std::future_status::ready) local.get();
    if (const auto message = ranks.poll(); !message) {
      dispatcher.repeat_progress();
      pause_briefly();
    } else if (message->tag == finished_batch) {
      dispatcher.take_back(batch_from(message->bytes), false);
    } else if (message->bytes != options.fingerprint) {
      throw InputError(
          fmt::format("rank {} has another experiment, program or back end than rank 0. Give all the "
                      "same, or add --no-mpi to let each run on its own.",
                      message->from));
    } else if (message->tag == ask_ahead) {
      send(message->from, dispatcher.hand_out());
    } else {
      waiting.push_back(message->from);
    }
    for (; !waiting.empty(); waiting.pop_front()) {
      const auto batch = dispatcher.hand_out();
      if (!batch && !dispatcher.all_handed_out()) break;
      send(waiting.front(), batch);
      if (!batch) --working;
    }
  }
}

void work_for_rank_zero(const Simulation& simulation, const Design& design, Backend& backend,
                        const std::function<void(const Progress&)>& on_progress, const LoopOptions& options) {
  Ranks& ranks = *options.ranks;
  const auto let_caller_end = [&] {
    if (on_progress) on_progress({.members = design.size()});
  };
  const auto next = [&](bool wait) {
    ranks.send(0, wait ? ask_and_wait : ask_ahead, options.fingerprint);
    auto message = ranks.poll();
    for (; !message; message = ranks.poll()) {
      let_caller_end();
      pause_briefly();
    }
    return message->bytes.empty() ? std::nullopt : std::optional(batch_from(message->bytes));
  };
  Worker(simulation, design, backend, options, [&](double, std::size_t) {
    let_caller_end();
  }).work(next, [&](const Batch& batch) { ranks.send(0, finished_batch, to_bytes(batch, false)); });
}

}  // namespace

double run_batches(const Simulation& simulation, const Design& design, Backend& backend,
                   const std::vector<Sink*>& sinks, const std::function<void(const Progress&)>& on_progress,
                   const LoopOptions& options) {
  if (options.ranks != nullptr && options.ranks->rank() > 0) {
    work_for_rank_zero(simulation, design, backend, on_progress, options);
    return 0;
  }
  Dispatcher dispatcher(simulation, design, backend, sinks, on_progress, options);
  std::atomic<bool> abandoned = false;
  const auto work = [&] { work_locally(simulation, design, backend, options, dispatcher, abandoned); };
  if (options.ranks == nullptr) {
    work();
    return dispatcher.finish();
  }

  auto local = std::async(std::launch::async, work);
  try {
    serve_ranks(options, dispatcher, local);
  } catch (...) {
    abandoned = true;
    throw;
  }
  if (local.valid()) local.get();
  return dispatcher.finish();
}

}  // namespace manyleaf
