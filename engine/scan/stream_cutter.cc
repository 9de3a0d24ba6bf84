// Cutting an input that can only be read in order. A chunk is whatever whole lines one read brings,
// so it is large when the writer is ahead, and never held back when the writer is slow.
#include <algorithm>
#include <string>

#include "engine/scan/cutter.h"

namespace criba::detail {
namespace {

class StreamCutter final : public Cutter {
 public:
  StreamCutter(const Reader& reader, const CutRules& rules) : reader_(reader), rules_(rules) {}

  Result<Outcome, ScanError> Next(Cut& cut, bool alone) override {
    size_t size = partial_.size();
    char* data = cut.buffer.Reserve(size + rules_.chunk_size);
    partial_.copy(data, size);
    partial_.clear();
    while (!ended_) {
      data = cut.buffer.Reserve(size + rules_.chunk_size);
      ReadResult read = reader_({data + size, rules_.chunk_size}, alone);
      ended_ = read.end;
      error_ = std::move(read.error);
      const std::string_view fresh(data + size, read.size);
      const size_t first = fresh.find(rules_.terminator);
      if (size + std::min(first, fresh.size()) > rules_.max_line) return rules_.LineTooLong(next_);
      if (first != std::string_view::npos) {
        const size_t whole = fresh.rfind(rules_.terminator) + 1;
        partial_ = fresh.substr(whole);
        return Take({data, size + whole}, cut);
      }
      size += fresh.size();
      if (!alone && !ended_ && (fresh.empty() || size > rules_.long_line)) {
        partial_.assign(data, size);
        return Outcome::kNeedsToBeAlone;
      }
    }
    // Half a line could match where the whole line would not.
    if (!error_.empty()) return ScanError{ScanError::Cause::kRead, next_, error_};
    return size == 0 ? Outcome::kEnd : Take({data, size}, cut);
  }

 private:
  Outcome Take(std::string_view text, Cut& cut) {
    cut.offset = next_;
    cut.size = text.size();
    cut.text = text;
    next_ += text.size();
    return Outcome::kCut;
  }

  const Reader& reader_;
  CutRules rules_;
  uint64_t next_ = 0;
  std::string partial_;  // What has been read of the line at `next_`.
  bool ended_ = false;
  std::string error_;
};

}  // namespace

std::unique_ptr<Cutter> CutStream(const Reader& reader, const CutRules& rules) {
  return std::make_unique<StreamCutter>(reader, rules);
}

}  // namespace criba::detail
