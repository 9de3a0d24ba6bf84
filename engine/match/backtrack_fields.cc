// Finds the parts of a BacktrackProgram that read a record's fields, for a kernel to do at once.
#include <unordered_set>

#include "engine/match/backtrack_program.h"

namespace criba::detail {
namespace {

using Address = BacktrackProgram::Address;
using Code = BacktrackProgram::Code;

// A call of the kernel takes about as long as the backtracker does over two fields.
constexpr size_t kMinFields = 3;

bool IsField(Address address) {
  return (address->code == Code::kPossessiveRun || address->code == Code::kClass) &&
         address->saves < 2;
}

bool IsSeparator(Address address) {
  return address->code == Code::kByte && address->argument > 0 && address->argument < 0x80 &&
         address->saves < 2;
}

// The longest series from the field at `address` on. Every loop has a choice in it, so it ends.
BacktrackProgram::Fields FieldsFrom(Address address) {
  BacktrackProgram::Fields found;
  for (; IsField(address) || IsSeparator(address); address = address->next) {
    found.addresses.push_back(address);
    // A separator after another ends an empty field.
    if (IsSeparator(address)) {
      found.fields.push_back({.members = found.fields.back().members,
                              .end_slot = address->slots[0],
                              .separator = static_cast<uint8_t>(address->argument),
                              .mask = 0xFF});
      continue;
    }
    const bool one = address->code == Code::kClass;
    found.fields.push_back({.members = &address->members->narrow,
                            .min = one ? 1 : address->min,
                            .max = one ? 1 : address->max,
                            .start_slot = address->slots[0]});
    if (!IsSeparator(address->next)) continue;
    address = address->next;
    kernels::Field& field = found.fields.back();
    field.end_slot = address->slots[0];
    field.separator = static_cast<uint8_t>(address->argument);
    field.mask = 0xFF;
  }
  found.addresses.push_back(address);
  return found;
}

}  // namespace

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
