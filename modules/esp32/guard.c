// Ties guard-core.c to the pins, the tick, the panic handler and the script. `Natives` in sdk.ts says what each call does.

#include "xsmc.h"
#include "xsHost.h"
#include "mc.xs.h"

#include "esp_attr.h"
#include "esp_freertos_hooks.h"
#include "hal/gpio_ll.h"

#include "events.h"
#include "guard-core.h"

#define KEPT_MARK 0x47524400

static Guard guard = {.verdict = GUARD_NO_VERDICT};
static portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;

// KEPT_MARK plus a verdict that the script has not taken. A reset leaves it as it is; a power cut leaves noise.
static RTC_NOINIT_ATTR uint32_t kept;

// It only sets and clears bits, so it cannot undo a write to another pin that it has interrupted.
static void IRAM_ATTR dropOutputs(void)
{
  if (guard.offLow[0])
    GPIO.out_w1tc = guard.offLow[0];
  if (guard.offHigh[0])
    GPIO.out_w1ts = guard.offHigh[0];
  if (guard.offLow[1])
    GPIO.out1_w1tc.val = guard.offLow[1];
  if (guard.offHigh[1])
    GPIO.out1_w1ts.val = guard.offHigh[1];
}

// A flash operation masks only the interrupts that are allocated without ESP_INTR_FLAG_IRAM, which the tick is not.
static void IRAM_ATTR onTick(void)
{
  if (!guard.armed)
    return;
  portENTER_CRITICAL_ISR(&lock);
  uint32_t levels[GUARD_BANKS];
  levels[0] = guard.watched[0] ? GPIO.in : 0;
  levels[1] = guard.watched[1] ? GPIO.in1.val : 0;
  if (guardTick(&guard, levels)) {
    dropOutputs();
    kept = KEPT_MARK + guard.verdict;
    raiseEvent(EVENT_GUARD);
  }
  portEXIT_CRITICAL_ISR(&lock);
}

// Every exception, abort and watchdog comes here, by the flag in link.cmake. It takes no lock, as the crash may hold that.
void __real_esp_panic_handler(void *info);
void IRAM_ATTR __wrap_esp_panic_handler(void *info)
{
  guard.armed = false;
  dropOutputs();
  __real_esp_panic_handler(info);
}

static int integerUpTo(xsMachine *the, int argument, int most)
{
  const int value = xsmcToInteger(xsArg(argument));
  if (value < 0 || value > most)
    xsRangeError("out of range");
  return value;
}

#define INPUT_AT(argument) integerUpTo(the, argument, GUARD_INPUTS - 1)
#define PIN_AT(argument) integerUpTo(the, argument, GPIO_NUM_MAX - 1)
#define MS_AT(argument) integerUpTo(the, argument, 30000)
// Nothing in `call` may throw.
#define LOCKED(call) do { portENTER_CRITICAL(&lock); call; portEXIT_CRITICAL(&lock); } while (0)

void jungle_takeKeptVerdict(xsMachine *the)
{
  xsmcSetInteger(xsResult, kept - KEPT_MARK <= GUARD_STALLED ? (int)(kept - KEPT_MARK) : GUARD_NO_VERDICT);
  kept = 0;
}

void jungle_resetGuard(xsMachine *the)
{
  static bool isTicking;
  // Naming the hook keeps it in the image, so that a build without the flag fails to link.
  __asm__ volatile("" : : "r"(__wrap_esp_panic_handler));
  if (!isTicking && esp_register_freertos_tick_hook(onTick) != ESP_OK)
    xsUnknownError("no hook is free");
  isTicking = true;
  LOCKED(dropOutputs(); guardReset(&guard));
}

void jungle_watchInput(xsMachine *the)
{
  const int input = INPUT_AT(0), pin = PIN_AT(1), debounceMs = MS_AT(3), graceMs = MS_AT(4);
  const bool activeLow = xsmcToBoolean(xsArg(2));
  LOCKED(guardWatch(&guard, input, pin, activeLow, debounceMs, graceMs));
}

void jungle_holdOutput(xsMachine *the)
{
  const int pin = PIN_AT(0);
  const bool activeLow = xsmcToBoolean(xsArg(1));
  LOCKED(guardHold(&guard, pin, activeLow));
}

void jungle_armGuard(xsMachine *the)
{
  LOCKED(guardArm(&guard));
}

void jungle_renewGuard(xsMachine *the)
{
  LOCKED(guardRenew(&guard));
}

void jungle_excuseInput(xsMachine *the)
{
  const int input = INPUT_AT(0), forMs = MS_AT(1);
  LOCKED(guardExcuse(&guard, input, forMs));
}

// Under the lock, or the guard could latch between the question and the write.
void jungle_writeGuarded(xsMachine *the)
{
  const int pin = PIN_AT(0);
  const bool high = xsmcToBoolean(xsArg(1));
  LOCKED(if (guardAllows(&guard, pin, high)) gpio_ll_set_level(&GPIO, pin, high));
}

void jungle_disarmGuard(xsMachine *the)
{
  int verdict;
  LOCKED(dropOutputs(); verdict = guardDisarm(&guard); kept = 0);
  xsmcSetInteger(xsResult, verdict);
}
