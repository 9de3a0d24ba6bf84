// The threads of one parallel job: the caller's, and some of TBB's workers.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace criba::detail {

class Team {
 public:
  // Of `wanted` threads, or of fewer if the address space has no room for that many.
  explicit Team(size_t wanted);
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  [[nodiscard]] size_t size() const;
  // Calls `job`, whose TBB algorithms then run on this team.
  void Run(const std::function<void()>& job);

 private:
  struct Arena;

  std::unique_ptr<Arena> arena_;
};

}  // namespace criba::detail
