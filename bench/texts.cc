#include "bench/texts.h"

#include <array>
#include <random>

namespace criba::bench {
namespace {

// In a form, # is a digit, % a hexadecimal one, @ a made-up word and ~ an address.
constexpr std::array<std::array<std::string_view, 3>, 5> kForms = {{
    {"Mar 1# 0#:##:## gate sshd[#####]: Failed password for @ from ~ port ##### ssh2",
     "Mar 1# 1#:##:## gate sshd[#####]: Accepted publickey for @ from ~ port ##### ssh2",
     "Mar 2# 1#:##:## gate CRON[####]: pam_unix(cron:session): session closed for user root"},
    {"~ - - [1#/Mar/2025:1#:##:## +0000] \"GET /@/@.html HTTP/1.1\" 200 #### \"Mozilla/5.0\"",
     "~ - - [1#/Mar/2025:1#:##:## +0000] \"POST /api/v#/@?id=###&lang=en HTTP/1.1\" 201 ##",
     "~ - - [1#/Mar/2025:1#:##:## +0000] \"GET /static/@.js HTTP/1.1\" 404 ###"},
    {"2025-03-1# 1#:##:##,### INFO [main] org.example.@.TaskRunner: finished stage ## in ### ms",
     "2025-03-1# 1#:##:##,### INFO [pool-#] org.example.@.BlockStoreClientFactory: block_#### "
     "stored",
     "2025-03-1# 1#:##:##,### WARN [pool-#] org.example.@.Lease: renewal failed, attempt #"},
    {"ts=17######## level=info request=%%%%%%%%-%%%%-%%%%-%%%%-%%%%%%%%%%%% status=200 took=##ms",
     "ts=17######## level=debug cache=miss key=%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%% size=####",
     "ts=17######## level=error user=@ msg=\"permission denied\" path=/srv/@/@"},
    {"[#####.######] eth#: link is up at 1000 Mbps, full duplex",
     "[#####.######] usb #-#: new high-speed device number ## using xhci_hcd",
     "[#####.######] EXT4-fs (sda#): mounted filesystem with ordered data mode"},
}};

class Writer {
 public:
  explicit Writer(unsigned seed) : random_(seed) {}

  size_t Below(size_t limit) { return random_() % limit; }

  void Write(std::string_view form, std::string& out) {
    for (const char c : form) {
      if (c == '#' || c == '%') {
        out += "0123456789abcdef"[Below(c == '#' ? 10 : 16)];
      } else if (c == '@') {
        for (size_t i = 4 + Below(6); i > 0; --i) {
          out += i % 2 == 0 ? "aeiou"[Below(5)] : "bcdfghklmnprstvw"[Below(16)];
        }
      } else if (c == '~') {
        for (int i = 0; i < 4; ++i) out += std::to_string(1 + Below(254)) + (i < 3 ? "." : "");
      } else {
        out += c;
      }
    }
  }

 private:
  std::mt19937 random_;
};

template <size_t kCount>
std::vector<std::string> MakeList(size_t count, const std::array<std::string_view, kCount>& forms) {
  Writer writer(2);
  std::vector<std::string> list(count);
  for (std::string& item : list) writer.Write(forms[writer.Below(kCount)], item);
  return list;
}

}  // namespace

std::string MakeLogs(size_t size) {
  Writer writer(1);
  std::string logs;
  while (logs.size() < size) {
    const auto& forms = kForms[writer.Below(kForms.size())];
    for (size_t lines = 1 + writer.Below(80); lines > 0 && logs.size() < size; --lines) {
      writer.Write(forms[writer.Below(forms.size())], logs);
      logs += '\n';
    }
  }
  return logs;
}

std::string_view Logs() {
  static const std::string logs = MakeLogs(size_t{8} << 20);
  return logs;
}

std::vector<std::string> MakeIndicators(size_t count) {
  return MakeList<3>(count, {"~", "@@.example", "%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%"});
}

std::vector<std::string> MakeRules(size_t count) {
  return MakeList<3>(count,
                     {"@ @ [0-9]+ @", "for @ from [0-9.]+", "[a-z]+\\.@\\.(?:Lease|Task[A-Z])"});
}

std::string Repeated(std::string_view part, size_t size) {
  std::string text;
  while (text.size() < size) text += part;
  text.resize(size);
  return text;
}

}  // namespace criba::bench
