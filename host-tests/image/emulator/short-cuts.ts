/** Watches that stand for no peripheral, but get the image through QEMU. */
import { addressOf } from "../built-image.js";

const EFUSE_COMMAND = 0x3ff5a104;
const WATCHDOG_FEED = 0x3ff5f060;
/** ESP-IDF clears the interrupt matrix once it is in RAM, and before it starts its flash driver. */
const FIRST_INTERRUPT_ROUTE = 0x3ff00104;
const UART_INTERRUPTS_ENABLED = 0x3ff4000c;
const READ_MODE_AT = 16;
const DUAL_IO = 3;

export function shortCuts(debug) {
  const readMode = addressOf("default_chip") + READ_MODE_AT;
  let efusesBusy = 0;
  return [
    // QEMU has read the eFuses at once, and would keep the ROM polling for millions of instructions. The ROM
    // insists on finding them busy once.
    {
      watches: [{ kind: "read", address: EFUSE_COMMAND }],
      isBeforeTime: true,
      read: () => (efusesBusy ^= 1),
    },
    // Its flash chip has no quad mode, without which the driver would not start.
    {
      watches: [{ kind: "write", address: FIRST_INTERRUPT_ROUTE }],
      write(address, value) {
        debug.writeWord(address, value);
        debug.writeWord(readMode, DUAL_IO);
      },
    },
    // It is fed four times a second, which gives the test a turn even with no board open.
    {
      watches: [{ kind: "write", address: WATCHDOG_FEED }],
      write: (address, value) => debug.writeWord(address, value),
      // ESP-IDF resets the UART as it restarts. QEMU does not, and its interrupt would then stick.
      reset: () => debug.writeWord(UART_INTERRUPTS_ENABLED, 0),
    },
  ];
}
