// The ESP-IDF calls that the SDK has no class for. `Natives` in sdk.ts says what each does.

#include "xsmc.h"
#include "xsHost.h"
#include "mc.xs.h"

#include <sys/param.h>

#include "app_update/include/esp_ota_ops.h"
#include "driver/gpio.h"
#include "driver/rmt_rx.h"
#include "driver/uart.h"
#include "esp_private/esp_gpio_reserve.h"
#include "esp_rom_crc.h"
#include "esp_system.h"
#include "esp_task_wdt.h"
#include "freertos/queue.h"
#include "esp_rom/include/miniz.h"

static esp_task_wdt_user_handle_t watchdogUser;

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

void jungle_trapAborts(xsMachine *the)
{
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

// One symbol more than the longest frame, so that a frame that was cut off shows as too long.
#define CAPTURE_SYMBOLS 65
#define CAPTURE_FRAMES 4

typedef struct {
  size_t count;
  rmt_symbol_word_t symbols[CAPTURE_SYMBOLS];
} CaptureFrame;

static rmt_channel_handle_t captureChannel;
static QueueHandle_t captureQueue;
static rmt_receive_config_t captureConfig = {.signal_range_min_ns = 3000};
static CaptureFrame capturing;

static esp_err_t awaitFrame(void)
{
  return rmt_receive(captureChannel, capturing.symbols, sizeof(capturing.symbols), &captureConfig);
}

// In the interrupt, because the next frame can start a millisecond after this one is complete.
static bool onFrame(rmt_channel_handle_t channel, const rmt_rx_done_event_data_t *event, void *context)
{
  capturing.count = event->num_symbols;
  xQueueSendFromISR(captureQueue, &capturing, NULL);
  awaitFrame();
  return false;
}

void jungle_closeCapture(xsMachine *the)
{
  if (!captureChannel)
    return;
  rmt_disable(captureChannel);
  rmt_del_channel(captureChannel);
  captureChannel = NULL;
}

void jungle_openCapture(xsMachine *the)
{
  const rmt_rx_event_callbacks_t callbacks = {.on_recv_done = onFrame};
  const rmt_rx_channel_config_t config = {
    .gpio_num = xsmcToInteger(xsArg(0)),
    .clk_src = RMT_CLK_SRC_DEFAULT,
    .resolution_hz = 1000000,
    .mem_block_symbols = 128,
  };
  if (captureChannel)
    xsUnknownError("in use");
  if (!captureQueue && !(captureQueue = xQueueCreate(CAPTURE_FRAMES, sizeof(CaptureFrame))))
    xsUnknownError("no memory");
  xQueueReset(captureQueue);
  captureConfig.signal_range_max_ns = 1000 * xsmcToInteger(xsArg(1));
  esp_err_t error = rmt_new_rx_channel(&config, &captureChannel);
  if (!error)
    error = rmt_rx_register_event_callbacks(captureChannel, &callbacks, NULL);
  if (!error)
    error = rmt_enable(captureChannel);
  if (!error)
    error = awaitFrame();
  if (error)
    jungle_closeCapture(the);
  require(the, error);
}

void jungle_readCapture(xsMachine *the)
{
  CaptureFrame frame = {0};
  void *into;
  xsUnsignedValue length;
  xsmcGetBufferWritable(xsArg(0), &into, &length);
  xQueueReceive(captureQueue, &frame, 0);
  length = MIN(length, MIN(frame.count, CAPTURE_SYMBOLS) * sizeof(rmt_symbol_word_t));
  c_memcpy(into, frame.symbols, length);
  xsmcSetInteger(xsResult, length / 2);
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
