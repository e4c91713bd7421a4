// Ties guard-core.c to the pins, the tick, the panic handler and the script. `Natives` in sdk.ts says what each call does.

#include "xsmc.h"
#include "xsHost.h"
#include "mc.xs.h"

#include "esp_attr.h"
#include "esp_freertos_hooks.h"
#include "freertos/task.h"
#include "hal/gpio_ll.h"

#include "guard-core.h"

#define KEPT_MARK 0x47524400
#define MESSENGER_STACK_BYTES 1536
// Above the script's task, which may be too busy to let a lower one run.
#define MESSENGER_PRIORITY 5

static Guard guard = {.verdict = GUARD_NO_VERDICT};
static portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;

static bool isStarted;
static xsSlot listener;
static TaskHandle_t messenger;

// KEPT_MARK plus a verdict that the script has not taken. A reset leaves it as it is; a power cut leaves noise.
static RTC_NOINIT_ATTR uint32_t kept;

// It only sets and clears bits, so it cannot undo the script's write to another pin.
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
  const bool latched = guardTick(&guard, levels);
  if (latched) {
    dropOutputs();
    kept = KEPT_MARK + guard.verdict;
  }
  portEXIT_CRITICAL_ISR(&lock);
  if (latched)
    vTaskNotifyGiveFromISR(messenger, NULL);
}

// Every exception, abort and watchdog comes here, by the flag in link.cmake. Nothing else runs by now,
// and what crashed may hold the lock.
void __real_esp_panic_handler(void *info);
void IRAM_ATTR __wrap_esp_panic_handler(void *info)
{
  guard.armed = false;
  dropOutputs();
  __real_esp_panic_handler(info);
}

static void tellScript(void *the, void *context, uint8_t *message, uint16_t length)
{
  xsBeginHost(the);
  xsCallFunction0(listener, xsUndefined);
  xsEndHost(the);
}

// The SDK's way to wake the script is in flash, out of the tick's reach.
static void carryNews(void *the)
{
  for (;;) {
    ulTaskNotifyTake(pdTRUE, portMAX_DELAY);
    while (modMessagePostToMachine(the, NULL, 0, tellScript, NULL) != 0)
      vTaskDelay(1);
  }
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
  if (isStarted) {
    xsForget(listener);
  } else {
    // Naming the hook keeps it in the image, so that a build without the flag fails to link.
    __asm__ volatile("" : : "r"(__wrap_esp_panic_handler));
    if (xTaskCreate(carryNews, "guard", MESSENGER_STACK_BYTES, the, MESSENGER_PRIORITY, &messenger) != pdPASS ||
        esp_register_freertos_tick_hook_for_cpu(onTick, 0) != ESP_OK)
      xsUnknownError("the guard cannot start");
    isStarted = true;
  }
  listener = xsArg(0);
  xsRemember(listener);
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
