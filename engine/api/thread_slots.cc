#include "engine/api/thread_slots.h"

#include <pthread.h>

#include <new>

namespace criba::detail {
namespace {

// The numbers ever given out, as a list that only grows.
struct Ticket {
  std::atomic<bool> taken{true};
  uint32_t number = 1;
  std::atomic<Ticket*> next{nullptr};
};

constinit std::atomic<Ticket*> first_ticket{nullptr};

// A key's destructor runs after those of thread_local objects, which may still search; and again if
// another key's does.
void GiveBack(void* ticket) {
  thread_number = 0;
  static_cast<Ticket*>(ticket)->taken.store(false, std::memory_order_release);
}

Ticket& TakeTicket() {
  uint32_t number = 1;
  for (std::atomic<Ticket*>* link = &first_ticket;; ++number) {
    Ticket* ticket = link->load(std::memory_order_acquire);
    if (ticket == nullptr) {
      auto* made = new Ticket{.number = number};
      if (link->compare_exchange_strong(ticket, made, std::memory_order_acq_rel)) return *made;
      delete made;
    }
    if (!ticket->taken.exchange(true, std::memory_order_acquire)) return *ticket;
    link = &ticket->next;
  }
}

}  // namespace

thread_local constinit uint32_t thread_number = 0;

uint32_t ClaimThreadNumber() {
  static pthread_key_t key;
  static const bool has_key = pthread_key_create(&key, GiveBack) == 0;
  Ticket& ticket = TakeTicket();
  // If this fails, the number is never used again, which does no harm.
  if (has_key) pthread_setspecific(key, &ticket);
  return thread_number = ticket.number;
}

}  // namespace criba::detail
