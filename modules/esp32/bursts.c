// Loops over the SDK's own `read` and `write`, which would cost the script more than the transfers do.

#include "xsmc.h"
#include "xsHost.h"
#include "mc.xs.h"

#include "esp_timer.h"

// Any call into XS may move a buffer, so each is looked up anew.
static uint8_t *bytesOf(xsMachine *the, xsSlot *view, xsUnsignedValue *length)
{
  void *bytes;
  xsmcGetBufferReadable(*view, &bytes, length);
  return bytes;
}

static uint8_t byteAt(xsMachine *the, xsSlot *view, unsigned index)
{
  xsUnsignedValue length;
  const uint8_t *bytes = bytesOf(the, view, &length);
  if (index >= length)
    xsRangeError("out of range");
  return bytes[index];
}

void jungle_writeRegisters(xsMachine *the)
{
  xsUnsignedValue orderLength;
  bytesOf(the, &xsArg(2), &orderLength);
  unsigned at = xsmcToInteger(xsArg(3));
  xsmcSetArrayBuffer(xsResult, NULL, 2);
  for (int left = xsmcToInteger(xsArg(4)); left > 0; left--, at++) {
    uint8_t pair[2];
    pair[0] = byteAt(the, &xsArg(2), orderLength ? at % orderLength : 0);
    pair[1] = byteAt(the, &xsArg(1), pair[0]);
    xsmcSetArrayBufferData(xsResult, 0, pair, sizeof(pair));
    xsCall1(xsArg(0), xsID_write, xsResult);
  }
}

void jungle_readBurst(xsMachine *the)
{
  const int readsEach = xsmcToInteger(xsArg(2)), fullScaleMv = xsmcToInteger(xsArg(3)), topCount = xsmcToInteger(xsArg(4));
  if (readsEach < 1 || topCount < 1)
    xsRangeError("out of range");
  uint8_t *into;
  xsUnsignedValue length;
  xsmcGetBufferWritable(xsArg(1), (void **)&into, &length);
  const int64_t startUs = esp_timer_get_time();
  for (unsigned at = 0; at + sizeof(uint16_t) <= length; at += sizeof(uint16_t)) {
    int sumMv = 0;
    for (int read = 0; read < readsEach; read++) {
      xsResult = xsCall0(xsArg(0), xsID_read);
      if (xsmcTypeOf(xsResult) == xsUndefinedType)
        xsUnknownError("the ADC conversion failed");
      sumMv += (xsmcToInteger(xsResult) * fullScaleMv + topCount - 1) / topCount;
    }
    const uint16_t meanMv = (sumMv + readsEach / 2) / readsEach;
    xsmcGetBufferWritable(xsArg(1), (void **)&into, &length);
    c_memcpy(into + at, &meanMv, sizeof(meanMv));
  }
  xsmcSetInteger(xsResult, esp_timer_get_time() - startUs);
}
