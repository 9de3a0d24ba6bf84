#include "deferred_library.h"

#include <dlfcn.h>
#include <unistd.h>

#include <string>

#include "output.h"

namespace criba::command {

ForwardedFunction LoadFunction(const char* library, const char* name) {
  void* const handle = dlopen(library, RTLD_LAZY);
  void* const function = handle != nullptr ? dlsym(handle, name) : nullptr;
  if (function == nullptr) {
    WriteToStandardError(std::string("criba: ") + dlerror() + "\n");
    _exit(2);
  }
  return reinterpret_cast<ForwardedFunction>(function);
}

}  // namespace criba::command
