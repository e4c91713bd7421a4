// The ESP-IDF calls that the SDK has no class for. `Natives` in sdk.ts says what each does.

#include "xsmc.h"
#include "xsHost.h"
#include "mc.xs.h"

#include "driver/gpio.h"
#include "driver/uart.h"
#include "esp_private/esp_gpio_reserve.h"
#include "esp_system.h"
#include "esp_task_wdt.h"
#include "hal/uart_ll.h"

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

void jungle_setReceiveThresholds(xsMachine *the)
{
  const uart_intr_config_t config = {
    .intr_enable_mask = UART_INTR_RXFIFO_FULL | UART_INTR_RXFIFO_TOUT,
    .rxfifo_full_thresh = xsmcToInteger(xsArg(1)),
    .rx_timeout_thresh = xsmcToInteger(xsArg(2)),
  };
  require(the, uart_intr_config(xsmcToInteger(xsArg(0)), &config));
}
