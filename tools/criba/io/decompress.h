// Unpacking gzip, zstd, xz and bzip2, with any number of members end to end.
#pragma once

#include "io/codec.h"

namespace criba::command {

// Null unless `head` starts with the signature of one of them.
std::unique_ptr<Codec> ChooseDecompressor(std::string_view head);

}  // namespace criba::command
