// Preloaded, this makes a process believe that it has 64 cores.
#include <dlfcn.h>
#include <sched.h>
#include <unistd.h>

constexpr int kCores = 64;

#pragma GCC visibility push(default)
extern "C" {

int sched_getaffinity(pid_t /*pid*/, size_t size, cpu_set_t* set) noexcept {
  CPU_ZERO_S(size, set);
  for (int core = 0; core < kCores; ++core) CPU_SET_S(core, size, set);
  return 0;
}

long sysconf(int name) noexcept {
  if (name == _SC_NPROCESSORS_ONLN) return kCores;
  return reinterpret_cast<decltype(&sysconf)>(dlsym(RTLD_NEXT, "sysconf"))(name);
}

}  // extern "C"
#pragma GCC visibility pop
