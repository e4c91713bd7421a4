#include "guard-core.h"

// The tick goes on while the flash is being erased, so it calls nothing and has no table.
#ifdef ESP_PLATFORM
#define IN_RAM __attribute__((section(".iram1.guardTick")))
#else
#define IN_RAM
#endif

#define BANK_OF(pin) ((pin) / 32)
#define BIT_OF(pin) (UINT32_C(1) << (pin) % 32)

void guardReset(Guard *guard)
{
  *guard = (Guard){.verdict = GUARD_NO_VERDICT};
}

void guardWatch(Guard *guard, int input, int pin, bool activeLow, int debounceMs, int graceMs)
{
  guard->inputs[input] = (GuardInput){
    .bit = BIT_OF(pin),
    .bank = BANK_OF(pin),
    .activeLow = activeLow,
    .debounceMs = debounceMs,
    .graceMs = graceMs,
  };
  guard->watched[BANK_OF(pin)] |= BIT_OF(pin);
}

void guardHold(Guard *guard, int pin, bool activeLow)
{
  (activeLow ? guard->offHigh : guard->offLow)[BANK_OF(pin)] |= BIT_OF(pin);
}

void guardArm(Guard *guard)
{
  if (guard->armed || guard->verdict != GUARD_NO_VERDICT)
    return;
  for (GuardInput *input = guard->inputs; input < guard->inputs + GUARD_INPUTS; input++) {
    input->blindMs = input->graceMs;
    input->score = 0;
  }
  guardRenew(guard);
  guard->armed = true;
}

void guardRenew(Guard *guard)
{
  guard->leaveMs = GUARD_LEAVE_MS;
}

void guardExcuse(Guard *guard, int input, int forMs)
{
  if (guard->inputs[input].blindMs < forMs)
    guard->inputs[input].blindMs = forMs;
}

bool guardAllows(const Guard *guard, int pin, bool high)
{
  return guard->armed || ((high ? guard->offHigh : guard->offLow)[BANK_OF(pin)] & BIT_OF(pin));
}

int guardDisarm(Guard *guard)
{
  const int verdict = guard->verdict;
  guard->armed = false;
  guard->verdict = GUARD_NO_VERDICT;
  return verdict;
}

IN_RAM bool guardTick(Guard *guard, const uint32_t levels[GUARD_BANKS])
{
  if (!guard->armed)
    return false;
  for (int number = 0; number < GUARD_INPUTS && guard->verdict == GUARD_NO_VERDICT; number++) {
    GuardInput *input = &guard->inputs[number];
    const bool active = input->bit && !input->blindMs && !(levels[input->bank] & input->bit) == input->activeLow;
    if (input->blindMs)
      input->blindMs--;
    if (active && (input->score += 2) >= 2 * input->debounceMs)
      guard->verdict = number;
    if (!active && input->score)
      input->score--;
  }
  if (guard->verdict == GUARD_NO_VERDICT && --guard->leaveMs == 0)
    guard->verdict = GUARD_STALLED;
  guard->armed = guard->verdict == GUARD_NO_VERDICT;
  return !guard->armed;
}
