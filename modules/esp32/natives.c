// The ESP-IDF calls that the SDK has no class for. `Natives` in sdk.ts says what each does.

#include "xsmc.h"
#include "xsHost.h"
#include "mc.xs.h"

#include <sys/param.h>

#include "app_update/include/esp_ota_ops.h"
#include "driver/gpio.h"
#include "driver/uart.h"
#include "driver/uart_select.h"
#include "esp_attr.h"
#include "esp_heap_caps.h"
#include "esp_private/esp_gpio_reserve.h"
#include "esp_rom_crc.h"
#include "esp_system.h"
#include "esp_task_wdt.h"
#include "esp_timer.h"
#include "hal/gpio_ll.h"
#include "esp_rom/include/miniz.h"

#include "events.h"

#define RUNNING_MARK 0x4a554e47
#define SPARE_RAM_BYTES (40 * 1024)

// The SDK opens NVS at each start, and aborts if other firmware has left it full. Jungle keeps nothing there.
esp_err_t __wrap_nvs_flash_init(void) { return ESP_OK; }

static esp_task_wdt_user_handle_t watchdogUser;

// A reset leaves this as it is; a power cut leaves noise.
static RTC_NOINIT_ATTR struct {
  uint32_t mark;
  char lastWords[100];
} kept;

static void require(xsMachine *the, esp_err_t error)
{
  if (error != ESP_OK)
    xsUnknownError("ESP-IDF error %d", error);
}

// XS answers an uncaught error or a full heap with esp_restart, which would read as a deliberate restart.
static void panicOnShutdown(void)
{
  esp_system_abort("XS aborted");
}

void jungle_resetCode(xsMachine *the)
{
  xsmcSetInteger(xsResult, esp_reset_reason());
}

void jungle_wasRunning(xsMachine *the)
{
  xsmcSetBoolean(xsResult, kept.mark == RUNNING_MARK);
}

void jungle_lastWords(xsMachine *the)
{
  kept.lastWords[kept.mark == RUNNING_MARK ? sizeof(kept.lastWords) - 1 : 0] = 0;
  xsmcSetString(xsResult, kept.lastWords);
}

// The SDK's abort hook. It is given the kind of abort, and the error if one went uncaught.
static void noteAbort(xsMachine *the)
{
  const char *text = xsmcToString(xsArg(xsmcTest(xsArg(1)) ? 1 : 0));
  size_t at = 0;
  for (; text[at] && at < sizeof(kept.lastWords) - 1; at++)
    kept.lastWords[at] = text[at] >= ' ' && text[at] <= '~' ? text[at] : '?';
  kept.lastWords[at] = 0;
}

void jungle_trapAborts(xsMachine *the)
{
  kept.mark = RUNNING_MARK;
  kept.lastWords[0] = 0;
  xsResult = xsNewHostFunction(noteAbort, 2);
  xsmcSet(xsGlobal, xsID("abort"), xsResult);
  require(the, esp_register_shutdown_handler(panicOnShutdown));
}

void jungle_restart(xsMachine *the)
{
  esp_unregister_shutdown_handler(panicOnShutdown);
  esp_restart();
}

// The SDK feeds its task's entry on every turn of the event loop, whatever the script does: hence a second one.
void jungle_feedWatchdog(xsMachine *the)
{
  if (!watchdogUser)
    require(the, esp_task_wdt_add_user("jungle", &watchdogUser));
  require(the, esp_task_wdt_reset());
  require(the, esp_task_wdt_reset_user(watchdogUser));
}

void jungle_isPinFree(xsMachine *the)
{
  int pin = xsmcToInteger(xsArg(0));
  xsmcSetBoolean(xsResult, pin < GPIO_NUM_MAX && GPIO_IS_VALID_GPIO(pin) && !esp_gpio_is_reserved(BIT64(pin)));
}

void jungle_floatPin(xsMachine *the)
{
  const gpio_config_t config = {.pin_bit_mask = BIT64(xsmcToInteger(xsArg(0))), .mode = GPIO_MODE_DISABLE};
  require(the, gpio_config(&config));
}

// Serial line

static void IRAM_ATTR onUartNews(uart_port_t port, uart_select_notif_t news, BaseType_t *taskWoken)
{
  raiseEvent(EVENT_SERIAL);
}

void jungle_openUart(xsMachine *the)
{
  const uart_port_t port = xsmcToInteger(xsArg(0));
  const uart_config_t config = {
    .baud_rate = xsmcToInteger(xsArg(3)),
    .data_bits = UART_DATA_8_BITS,
    .stop_bits = UART_STOP_BITS_1,
    .source_clk = UART_SCLK_DEFAULT,
  };
  require(the, uart_driver_install(port, xsmcToInteger(xsArg(4)), 0, 0, NULL, ESP_INTR_FLAG_IRAM));
  uart_set_select_notif_callback(port, onUartNews);
  require(the, uart_param_config(port, &config));
  require(the, uart_set_pin(port, xsmcToInteger(xsArg(1)), xsmcToInteger(xsArg(2)), -1, -1));
  // The driver would wait for 120 of the FIFO's 128 bytes, which at 921600 baud leaves it 87 us.
  require(the, uart_set_rx_full_threshold(port, 32));
}

void jungle_readUart(xsMachine *the)
{
  const uart_port_t port = xsmcToInteger(xsArg(0));
  void *into;
  xsUnsignedValue length;
  xsmcGetBufferWritable(xsArg(1), &into, &length);
  clearEvent(EVENT_SERIAL);
  xsmcSetInteger(xsResult, uart_read_bytes(port, into, length, 0));
}

void jungle_writeUart(xsMachine *the)
{
  const uart_port_t port = xsmcToInteger(xsArg(0));
  void *bytes;
  xsUnsignedValue length;
  xsmcGetBufferReadable(xsArg(1), &bytes, &length);
  xsmcSetInteger(xsResult, uart_tx_chars(port, bytes, length));
}

void jungle_setUartBaud(xsMachine *the)
{
  const uart_port_t port = xsmcToInteger(xsArg(0));
  require(the, uart_wait_tx_idle_polling(port));
  require(the, uart_set_baudrate(port, xsmcToInteger(xsArg(1))));
}

// Infrared

#define CAPTURE_EDGES 256

// The interrupt moves only `stored` and the script only `taken`, so they need no lock.
static volatile struct {
  uint32_t edges[CAPTURE_EDGES];
  uint32_t stored, taken, level;
  bool isOpen, isPaused;
  int pin;
} capture;

// In RAM with all that it calls, so that it runs during an erase. It pauses itself rather than let noise starve the script.
static void IRAM_ATTR onEdge(void *context)
{
  const uint32_t level = gpio_ll_get_level(&GPIO, capture.pin);
  if (level == capture.level)
    return;
  if (capture.stored - capture.taken == CAPTURE_EDGES) {
    gpio_ll_intr_disable(&GPIO, capture.pin);
    capture.isPaused = true;
    return;
  }
  capture.level = level;
  capture.edges[capture.stored % CAPTURE_EDGES] = ((uint32_t)esp_timer_get_time() << 1) | level;
  capture.stored++;
  raiseEvent(EVENT_INFRARED);
}

void jungle_openCapture(xsMachine *the)
{
  const int pin = xsmcToInteger(xsArg(0));
  const gpio_config_t config = {.pin_bit_mask = BIT64(pin), .mode = GPIO_MODE_INPUT};
  if (capture.isOpen)
    xsUnknownError("in use");
  const esp_err_t error = gpio_install_isr_service(ESP_INTR_FLAG_IRAM);
  if (error != ESP_ERR_INVALID_STATE)
    require(the, error);
  capture.pin = pin;
  capture.level = 1;
  capture.taken = capture.stored;
  capture.isPaused = false;
  require(the, gpio_config(&config));
  require(the, gpio_set_intr_type(pin, GPIO_INTR_ANYEDGE));
  require(the, gpio_isr_handler_add(pin, onEdge, NULL));
  capture.isOpen = true;
}

void jungle_closeCapture(xsMachine *the)
{
  capture.isOpen = false;
  require(the, gpio_isr_handler_remove(capture.pin));
}

void jungle_readCapture(xsMachine *the)
{
  uint8_t *into;
  xsUnsignedValue length;
  xsmcGetBufferWritable(xsArg(0), (void **)&into, &length);
  clearEvent(EVENT_INFRARED);
  int count = 0;
  for (; capture.taken != capture.stored && sizeof(uint32_t) * (count + 1) <= length; capture.taken++) {
    const uint32_t edge = capture.edges[capture.taken % CAPTURE_EDGES];
    c_memcpy(into + sizeof(edge) * count++, &edge, sizeof(edge));
  }
  if (count == 0 && capture.isPaused) {
    count = -1;
    capture.isPaused = false;
    capture.level = 1;
    require(the, gpio_intr_enable(capture.pin));
  }
  xsmcSetInteger(xsResult, count);
}

// App slots

static void answerUnless(xsMachine *the, esp_err_t error, esp_err_t refusal)
{
  if (error != refusal)
    require(the, error);
  xsmcSetBoolean(xsResult, error == ESP_OK);
}

void jungle_bootloaderVersion(xsMachine *the)
{
  esp_bootloader_desc_t description;
  const bool found = esp_ota_get_bootloader_description(NULL, &description) == ESP_OK;
  xsmcSetNumber(xsResult, found ? description.version : 0);
}

void jungle_slotState(xsMachine *the)
{
  const bool idle = xsmcToBoolean(xsArg(0));
  esp_ota_img_states_t state = ESP_OTA_IMG_UNDEFINED;
  esp_ota_get_state_partition(idle ? esp_ota_get_next_update_partition(NULL) : esp_ota_get_running_partition(), &state);
  xsmcSetInteger(xsResult, (int32_t)state);
}

// ESP_FAIL says that there was no record.
void jungle_forgetIdleSlot(xsMachine *the)
{
  answerUnless(the, esp_ota_invalidate_inactive_ota_data_slot(), ESP_FAIL);
}

void jungle_activateIdleSlot(xsMachine *the)
{
  const esp_err_t error = esp_ota_set_boot_partition(esp_ota_get_next_update_partition(NULL));
  answerUnless(the, error, ESP_ERR_OTA_VALIDATE_FAILED);
}

void jungle_confirmRunningSlot(xsMachine *the)
{
  require(the, esp_ota_mark_app_valid_cancel_rollback());
}

void jungle_rejectRunningSlot(xsMachine *the)
{
  answerUnless(the, esp_ota_mark_app_invalid_rollback(), ESP_ERR_OTA_ROLLBACK_FAILED);
}

// Codecs, both in the ROM

// The SDK's inflate gives all that a piece expands to at once, which can be a megabyte.
static struct Inflater {
  tinfl_decompressor state;
  tinfl_status status;
  size_t inputAt, windowAt, waitingBytes;
  uint8_t window[TINFL_LZ_DICT_SIZE];
} *inflater;

void jungle_crc32(xsMachine *the)
{
  uint32_t previous = xsmcToInteger(xsArg(1));
  void *bytes;
  xsUnsignedValue length;
  xsmcGetBufferReadable(xsArg(0), &bytes, &length);
  xsmcSetInteger(xsResult, esp_rom_crc32_le(previous, bytes, length));
}

void jungle_crc16(xsMachine *the)
{
  void *bytes;
  xsUnsignedValue length;
  xsmcGetBufferReadable(xsArg(0), &bytes, &length);
  xsmcSetInteger(xsResult, (uint16_t)~esp_rom_crc16_be(0xFFFF, bytes, length));
}

void jungle_closeInflater(xsMachine *the)
{
  c_free(inflater);
  inflater = NULL;
}

void jungle_openInflater(xsMachine *the)
{
  c_free(inflater);
  inflater = NULL;
  // The engine aborts if it cannot grow, whereas an update can do without.
  if (heap_caps_get_free_size(MALLOC_CAP_8BIT) >= sizeof(*inflater) + SPARE_RAM_BYTES)
    inflater = c_calloc(1, sizeof(*inflater));
  if (inflater)
    inflater->status = TINFL_STATUS_NEEDS_MORE_INPUT;
  xsmcSetBoolean(xsResult, inflater != NULL);
}

void jungle_inflate(xsMachine *the)
{
  struct Inflater *it = inflater;
  void *input, *into;
  xsUnsignedValue inputLength, length;
  if (!it)
    xsUnknownError("closed");
  if (xsmcToBoolean(xsArg(1)))
    it->inputAt = 0;
  xsmcGetBufferReadable(xsArg(0), &input, &inputLength);
  xsmcGetBufferWritable(xsArg(2), &into, &length);
  if (it->waitingBytes == 0 && it->status > TINFL_STATUS_DONE) {
    size_t taken = inputLength - it->inputAt;
    it->windowAt %= TINFL_LZ_DICT_SIZE;
    it->waitingBytes = TINFL_LZ_DICT_SIZE - it->windowAt;
    it->status = tinfl_decompress(&it->state, (uint8_t *)input + it->inputAt, &taken, it->window,
                                  it->window + it->windowAt, &it->waitingBytes, TINFL_FLAG_HAS_MORE_INPUT);
    it->inputAt += taken;
  }
  length = MIN(length, it->waitingBytes);
  c_memcpy(into, it->window + it->windowAt, length);
  it->windowAt += length;
  it->waitingBytes -= length;
  xsmcSetInteger(xsResult, it->status < TINFL_STATUS_DONE ? -1 : (xsIntegerValue)length);
}
