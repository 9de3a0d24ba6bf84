#include "engine/system/team.h"

#include <sys/mman.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <mutex>
#include <utility>

namespace criba::detail {
namespace {

// The caller's thread starts TBB's first two workers, and a failure there is an exception. Workers
// start the others, and a failure there ends the process, so those must be sure of their memory.
constexpr size_t kSafeThreads = 3;
// A worker's stack, and the twice 64 MiB that glibc reserves while it makes a thread's heap.
constexpr size_t kBytesPerThread = size_t{136} << 20;

// Touches no memory.
bool HasRoomFor(size_t bytes) {
  void* room = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return room != MAP_FAILED && munmap(room, bytes) == 0;
}

size_t Affordable(size_t threads) {
  while (threads > kSafeThreads && !HasRoomFor(threads * kBytesPerThread)) {
    threads = std::max(kSafeThreads, threads * 3 / 4);
  }
  return threads;
}

}  // namespace

// Arenas are kept for later teams. TBB 2021.8 does not always free one that is destroyed, and after
// ten thousand such, each job took nine times as long.
struct Team::Arena {
  static inline std::mutex mutex;
  static inline Arena* first_free = nullptr;

  // An arena whose start has failed would hang its next user, so none such may be kept.
  explicit Arena(size_t threads) : size(threads), tasks(static_cast<int>(threads)) {
    tasks.initialize();
  }

  size_t size;
  tbb::task_arena tasks;
  Arena* next_free = nullptr;
};

Team::Team(size_t wanted) {
  const size_t threads = Affordable(wanted);
  const std::lock_guard lock(Arena::mutex);
  Arena** link = &Arena::first_free;
  while (*link != nullptr && (*link)->size != threads) link = &(*link)->next_free;
  arena_.reset(*link != nullptr ? std::exchange(*link, (*link)->next_free) : new Arena(threads));
}

Team::~Team() {
  const std::lock_guard lock(Arena::mutex);
  arena_->next_free = Arena::first_free;
  Arena::first_free = arena_.release();
}

size_t Team::size() const { return arena_->size; }

void Team::Run(const std::function<void()>& job) { arena_->tasks.execute(job); }

}  // namespace criba::detail
