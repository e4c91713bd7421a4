// The guard's decisions, in plain C: it touches no hardware and takes no lock. `Guard` in ports.ts is its contract.

#ifndef GUARD_CORE_H
#define GUARD_CORE_H

#include <stdbool.h>
#include <stdint.h>

#define GUARD_INPUTS 4
#define GUARD_BANKS 2
#define GUARD_LEAVE_MS 250

// Any other verdict is the number of an input.
#define GUARD_NO_VERDICT (-1)
#define GUARD_STALLED GUARD_INPUTS

typedef struct {
  // Its bit in its bank of 32 pins, or 0 if the board has no such input.
  uint32_t bit;
  uint8_t bank;
  bool activeLow;
  uint16_t debounceMs, graceMs, blindMs;
  // An active millisecond adds two, and a quiet one takes one away.
  uint16_t score;
} GuardInput;

typedef struct {
  GuardInput inputs[GUARD_INPUTS];
  // By bank: the pins to read, and the outputs by the level that means off.
  uint32_t watched[GUARD_BANKS], offLow[GUARD_BANKS], offHigh[GUARD_BANKS];
  uint16_t leaveMs;
  bool armed;
  int8_t verdict;
} Guard;

void guardReset(Guard *guard);
void guardWatch(Guard *guard, int input, int pin, bool activeLow, int debounceMs, int graceMs);
void guardHold(Guard *guard, int pin, bool activeLow);

void guardArm(Guard *guard);
void guardRenew(Guard *guard);
void guardExcuse(Guard *guard, int input, int forMs);
bool guardAllows(const Guard *guard, int pin, bool high);
// Returns the verdict, and forgets it. The caller drops the outputs.
int guardDisarm(Guard *guard);

// Once a millisecond. Returns true as it latches, and then the caller drops the outputs.
bool guardTick(Guard *guard, const uint32_t levels[GUARD_BANKS]);

#endif
