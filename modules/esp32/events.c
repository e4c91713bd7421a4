// Wakes the script for an interrupt. The SDK's own call for that is in flash, which an erase puts out of reach, so a
// small task makes it as soon as tasks run again.

#include "xsmc.h"
#include "xsHost.h"
#include "mc.xs.h"

#include "esp_attr.h"

#include "events.h"

#define RELAY_STACK_BYTES 1536

static portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;
static TaskHandle_t relay;
// A bit for each event. One that is in both goes to the relay, and leaves both.
static uint32_t raised, awaited;
static xsSlot listeners[EVENT_COUNT];

static uint32_t IRAM_ATTR takeDue(uint32_t nowRaised, uint32_t nowAwaited)
{
  portENTER_CRITICAL_SAFE(&lock);
  const uint32_t due = (raised |= nowRaised) & (awaited |= nowAwaited);
  raised &= ~due;
  awaited &= ~due;
  portEXIT_CRITICAL_SAFE(&lock);
  return due;
}

void IRAM_ATTR raiseEvent(int event)
{
  const uint32_t due = takeDue(BIT(event), 0);
  if (!due)
    return;
  xTaskNotifyFromISR(relay, due, eSetBits, NULL);
  portYIELD_FROM_ISR();
}

void clearEvent(int event)
{
  portENTER_CRITICAL(&lock);
  raised &= ~BIT(event);
  portEXIT_CRITICAL(&lock);
}

static void tellScript(void *the, void *listener, uint8_t *message, uint16_t length)
{
  xsBeginHost(the);
  xsCallFunction0(*(xsSlot *)listener, xsUndefined);
  xsEndHost(the);
}

static void runRelay(void *the)
{
  for (uint32_t due;;) {
    xTaskNotifyWait(0, UINT32_MAX, &due, portMAX_DELAY);
    for (int event = 0; event < EVENT_COUNT; event++)
      if (due & BIT(event))
        modMessagePostToMachine(the, NULL, 0, tellScript, &listeners[event]);
  }
}

void jungle_wakeOn(xsMachine *the)
{
  const unsigned event = xsmcToInteger(xsArg(0));
  if (event >= EVENT_COUNT)
    xsRangeError("no such event");
  if (!relay) {
    if (!xTaskCreate(runRelay, "events", RELAY_STACK_BYTES, the, uxTaskPriorityGet(NULL) + 1, &relay))
      xsUnknownError("no memory");
  }
  xsForget(listeners[event]);
  listeners[event] = xsArg(1);
  xsRemember(listeners[event]);
  const uint32_t due = takeDue(0, BIT(event));
  if (due)
    xTaskNotify(relay, due, eSetBits);
}

// natives.ts binds it and hands it to a timer, so that a look at a pin runs no script.
void jungle_callIfOutside(xsMachine *the)
{
  xsResult = xsCall0(xsArg(0), xsID_read);
  const int value = xsmcToInteger(xsResult);
  if (value < xsmcToInteger(xsArg(1)) || value > xsmcToInteger(xsArg(2)))
    xsCallFunction0(xsArg(3), xsUndefined);
}
