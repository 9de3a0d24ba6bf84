#include "run/progress.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "io/output.h"
#include "print/totals.h"

namespace criba::command {

Progress::Progress() : terminal_(isatty(STDERR_FILENO) != 0) {}

void Progress::Draw(const State& state) {
  using namespace std::chrono_literals;
  constexpr size_t kCells = 20;
  const Clock::time_point now = Clock::now();
  next_ = now + (terminal_ ? 100ms : 1000ms);

  std::string line;
  if (state.size > 0) {
    const uint64_t percent = std::min(state.position, state.size) * 100 / state.size;
    const size_t full = percent * kCells / 100;
    line = '[' + std::string(full, '#') + std::string(kCells - full, '-') + "] " +
           std::to_string(percent) + "%  ";
  }
  const auto searched = static_cast<double>(state.searched);
  const double seconds = std::max(std::chrono::duration<double>(now - start_).count(), 1e-6);
  line += FormatBytes(searched) + "  " + FormatBytes(searched / seconds) + "/s  ";
  // Only ASCII is sure to take one column, and to leave the terminal as it was.
  for (const char c : state.name) line += c >= ' ' && c <= '~' ? c : '?';
  if (!terminal_) return WriteToStandardError(line + '\n');

  winsize window{};
  const bool sized = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
  WriteToStandardError('\r' + line.substr(0, (sized ? window.ws_col : 80) - 1) + "\33[K");
  drawn_ = true;
}

void Progress::Erase() {
  if (std::exchange(drawn_, false)) WriteToStandardError("\r\33[K");
}

void Progress::Finish(const Tally& total) {
  Draw({std::to_string(total.files) + (total.files == 1 ? " file" : " files"), 1, 1, total.bytes});
  if (std::exchange(drawn_, false)) WriteToStandardError("\n");
}

}  // namespace criba::command
