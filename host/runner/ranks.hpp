#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace manyleaf {

/// The processes that share a run. Only the thread that made this may use it.
class Ranks {
 public:
  struct Message {
    int from = 0;
    int tag = 0;  ///< from 1
    std::string bytes;
  };

  virtual ~Ranks() = default;

  /// This process's place among them, from 0.
  virtual int rank() const = 0;
  virtual int count() const = 0;
  /// One process's messages arrive in their order.
  virtual void send(int to, int tag, std::string_view bytes) = 0;
  /// A message from any other, if one has come.
  virtual std::optional<Message> poll() = 0;
};

}  // namespace manyleaf
