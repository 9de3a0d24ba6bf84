#include "deferred/library.h"

#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <exception>

#include "io/output.h"

namespace criba::command {
namespace {

// The loader has many ways to say so, and no code for it.
bool IsShortOfMemory() {
  constexpr size_t kRoomForAnyLibrary = size_t{4} << 20;
  return mmap(nullptr, kRoomForAnyLibrary, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) ==
         MAP_FAILED;
}

// A library in C++ brings a runtime of its own, beside the one that is linked into the program.
void ShareTerminateHandler(void* library) {
  void* const setter = dlsym(library, "_ZSt13set_terminatePFvvE");
  if (setter == nullptr) return;
  reinterpret_cast<decltype(&std::set_terminate)>(setter)(std::get_terminate());
}

}  // namespace

void* LoadSymbol(const char* library, const char* name) noexcept {
  void* const handle = dlopen(library, RTLD_LAZY);
  void* const symbol = handle != nullptr ? dlsym(handle, name) : nullptr;
  if (symbol != nullptr) {
    ShareTerminateHandler(handle);
    return symbol;
  }
  // This may be the unwinder, wanted because memory has run out, so nothing here may throw.
  WriteToStandardError("criba: ");
  WriteToStandardError(IsShortOfMemory() ? "out of memory" : dlerror());
  WriteToStandardError("\n");
  _exit(2);
}

}  // namespace criba::command
