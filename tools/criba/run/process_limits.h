// Running on many cores under a limit on memory or threads, such as `ulimit` or a container sets.
#pragma once

namespace criba::command {

// Makes threads take little address space if that is limited, and makes a thread that cannot start
// end the process with a message and status 2. It must be called before any thread starts.
void PrepareForProcessLimits();

}  // namespace criba::command
