// The kernel that splits a record into fields. Part of targets.cc.
//
// Each class is tested on the same window of 64 bytes, which does not wait for the end of the field
// before. So a field takes a shift and a count of zeros, and no branch depends on its length.

FieldsPassed Split(std::span<const Field> fields, std::string_view text, size_t& from, void* out) {
  const size_t size = text.size();
  const uint8_t* p = DataOf(text);
  uint64_t beyond = 0;
  alignas(64) std::array<uint8_t, 64> copy;
  if (size < 64) {
    p = CopyPadded(p, size, copy);
    beyond = ~uint64_t{0} << size;
  }
  const auto note = [out](size_t slot, size_t position) {
    std::memcpy(static_cast<char*>(out) + slot * sizeof position, &position, sizeof position);
  };

  const size_t last_window = size - std::min<size_t>(size, 64);
  size_t at = from;
  size_t window = std::min(at, last_window);
  const ByteClass* members = nullptr;
  uint64_t strangers = 0;
  for (const Field* field = fields.data(); field != fields.data() + fields.size(); ++field) {
    if (members != field->members) {
      members = field->members;
      strangers = beyond | ~(field->of_characters ? CharacterBits(*members, p + window)
                                                  : Bits64(IsMember{*members}, p + window));
    }
    size_t length = std::min<size_t>(std::countr_zero(strangers >> (at - window) % 64), field->max);
    uint8_t next = 0;
    if (at + length - window < 64) [[likely]] {
      next = p[at + length];
    } else {
      const std::string_view room(text.data(), at + std::min(field->max, size - at));
      const size_t end =
          field->of_characters ? SkipCharacters(*members, room, at).end : Skip(*members, room, at);
      length = end - at;
      next = end < size ? p[end] : 0;
      window = std::min(end, last_window);
      members = nullptr;
    }
    if (length < field->min || (next & field->mask) != field->separator) {
      from = next < 0x80 ? at + length : at;
      return {static_cast<size_t>(field - fields.data()), next < 0x80};
    }
    note(field->start_slot, at);
    note(field->end_slot, at + length);
    at += length + (field->mask & 1);
  }
  from = at;
  return {fields.size(), false};
}
