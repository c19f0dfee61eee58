#include "host/runner/ranks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "manyleaf/error.hpp"

namespace manyleaf {

void pause_briefly(std::chrono::steady_clock::time_point since) {
  using namespace std::chrono_literals;
  std::this_thread::sleep_for(
      std::clamp<std::chrono::nanoseconds>((std::chrono::steady_clock::now() - since) / 100, 20us, 2ms));
}

Ranks::Message Ranks::receive(const std::function<void()>& meanwhile) {
  for (const auto start = std::chrono::steady_clock::now();; pause_briefly(start)) {
    if (auto message = poll()) return std::move(*message);
    meanwhile();
  }
}

void Ranks::agree_on(const std::string& fingerprint) {
  if (rank() > 0) {
    send(0, greeting, fingerprint);
    receive([] {});
    return;
  }
  for (int greeted = 1; greeted < count(); ++greeted) {
    const Message message = receive([] {});
    if (message.bytes == fingerprint) continue;
    throw InputError(
        fmt::format("rank {} has another experiment, program or back end than rank 0. Give all the same, or add "
                    "--no-mpi to let each run on its own.",
                    message.from));
  }
  for (int to = 1; to < count(); ++to) send(to, answer, "");
}

}  // namespace manyleaf
