import { openHardware } from "./modules/esp32/open.js";
import { Television } from "./modules/television.js";

/** The SDK calls this at start-up. As a function it can be preloaded, so the linker checks its imports. */
export default function main(): void {
  Television.boot(openHardware());
}
