// Finds the parts of a BacktrackProgram that read a record's fields, for a kernel to do at once.
#include <unordered_set>
#include <utility>

#include "engine/match/backtrack_program.h"

namespace criba::detail {
namespace {

using Address = BacktrackProgram::Address;
using Code = BacktrackProgram::Code;

// A call of the kernel takes longer than the backtracker does over one field.
constexpr size_t kMinFields = 2;

// As in `]: `. A longer string is quicker to compare whole.
constexpr size_t kMaxSeparator = 3;

// The kernel counts bytes, which tell how many characters there are only up to one.
bool IsOfCharacters(Address address) {
  return address->code == Code::kPossessiveRun && address->min <= 1 && address->max == kNoLimit &&
         !address->members->sure_bytes.set.empty();
}

bool IsField(Address address) {
  return (address->code == Code::kPossessiveRun || address->code == Code::kClass) &&
         address->saves < 2 && (!address->members->narrow.set.empty() || IsOfCharacters(address));
}

bool IsSeparator(Address address) {
  return address->code == Code::kByte && address->argument > 0 && address->argument < 0x80 &&
         address->saves < 2;
}

}  // namespace

// If `address` is of a string as short as separators are, the same with an instruction for each
// byte. Those are only for running: they lack what the Builder and signposts go by.
BacktrackProgram::Address BacktrackProgram::ByBytes(Address address) {
  if (address->code != Code::kText || address->text.size() > kMaxSeparator) return address;
  Address next = address->next;
  for (size_t i = address->text.size(); i-- > 0;) {
    Instruction& one = code_.emplace_back(i == 0 ? *address : Instruction());
    one.code = Code::kByte;
    one.argument = ByteAt(address->text, i);
    one.next = std::exchange(next, &one);
  }
  return next;
}

// The longest series from the field at `address` on. Every loop has a choice in it, so it ends.
BacktrackProgram::Fields BacktrackProgram::FieldsFrom(Address address) {
  Fields found;
  for (; IsField(address) || IsSeparator(address); address = address->next) {
    found.addresses.push_back(address);
    kernels::Field& field = found.fields.emplace_back();
    if (IsField(address)) {
      const bool one = address->code == Code::kClass;
      const bool of_characters = IsOfCharacters(address);
      field = {.members = of_characters ? &address->members->sure_bytes : &address->members->narrow,
               .min = one ? 1 : address->min,
               .max = one ? 1 : address->max,
               .start_slot = address->slots[0],
               .of_characters = of_characters};
      if (field.min == field.max || !address->members->has_wide) field.mask = 0;
      const Address after = ByBytes(address->next);
      if (!IsSeparator(after)) continue;
      address = after;
    } else {
      // A separator after another ends an empty field, whose class makes no difference.
      const kernels::Field& last = found.fields[found.fields.size() - 2];
      field = {.members = last.members, .of_characters = last.of_characters};
    }
    field.end_slot = address->slots[0];
    field.separator = static_cast<uint8_t>(address->argument);
    field.mask = 0xFF;
  }
  found.addresses.push_back(address);
  return found;
}

// The first instruction of a series becomes a kFields. The others stay, for where the kernel stops.
void BacktrackProgram::GatherFields() {
  std::unordered_set<Address> seen;
  for (std::vector<Address> open = {start}; !open.empty();) {
    const Address address = open.back();
    open.pop_back();
    if (address == nullptr || !seen.insert(address).second) continue;
    if (!IsField(address)) {
      open.insert(open.end(), {address->next, address->other});
      if (address->code == Code::kSwitch) open.push_back(address->choices->back());
      continue;
    }
    Fields found = FieldsFrom(address);
    open.push_back(found.addresses.back());
    if (found.fields.size() < kMinFields) continue;
    found.addresses[0] = &code_.emplace_back(*address);
    const_cast<Instruction&>(*address) = {.code = Code::kFields,
                                          .fields = &fields_.emplace_front(std::move(found)),
                                          .first = address->first};
  }
}

}  // namespace criba::detail
