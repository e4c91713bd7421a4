import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { SLOT_BYTES } from "../../junglectl/link/update.js";
import { ROLLBACK_BOOTLOADER } from "../../modules/esp32/slots.js";
import * as simulated from "../../simulator/app-slot.js";

const KIB = 1024;

function readLines(file: string): string[] {
  return readFileSync(file, "utf8")
    .split("\n")
    .filter((line) => line && !line.startsWith("#"));
}

const manifest = JSON.parse(readFileSync("manifest.json", "utf8"));

describe("partition table", () => {
  const rows = readLines(manifest.build.PARTITIONS_FILE).map((line) => {
    const [name, type, subtype, offset, size] = line.split(/,\s*/);
    return { name, type, subtype, offset: Number(offset), sizeBytes: Number(size) };
  });

  it("fills 4 MB behind the table itself, aligned, with no gap or overlap", () => {
    let next = 0x9000;
    for (const { name, type, offset, sizeBytes } of rows) {
      assert.equal(offset, next, name);
      assert.equal(offset % (type === "app" ? 64 * KIB : 4 * KIB), 0, name);
      next += sizeBytes;
    }
    assert.equal(next, 4096 * KIB);
  });

  it("has the slots that junglectl and the simulator count on", () => {
    const sizes = rows.filter(({ type }) => type === "app").map(({ sizeBytes }) => sizeBytes);
    assert.deepEqual(sizes, [SLOT_BYTES, simulated.SLOT_BYTES]);
  });

  it("is the table that sets already have, which no update can change", () => {
    assert.deepEqual(
      rows.map(({ name, type, subtype, sizeBytes }) => `${name} ${type} ${subtype} ${sizeBytes / KIB}`),
      [
        "nvs data nvs 20",
        "otadata data ota 8",
        "ota_0 app ota_0 1792",
        "ota_1 app ota_1 1792",
        "settings data undefined 128",
        "spare data undefined 320",
      ],
    );
  });
});

describe("sdkconfig", () => {
  const options = readLines(`${manifest.build.SDKCONFIGPATH}/sdkconfig.defaults`);

  for (const option of [
    "ESP_INT_WDT=y",
    "ESP_TASK_WDT_EN=y",
    "ESP_TASK_WDT_INIT=y",
    "ESP_TASK_WDT_PANIC=y",
    "ESP_TASK_WDT_TIMEOUT_S=2",
    "BOOTLOADER_APP_ROLLBACK_ENABLE=y",
    `BOOTLOADER_PROJECT_VER=${ROLLBACK_BOOTLOADER}`,
    "ESP_PANIC_HANDLER_IRAM=y",
    "UART_ISR_IN_IRAM=y",
    "FREERTOS_HZ=1000",
    "ESP32_DISABLE_BASIC_ROM_CONSOLE=n",
    "XTAL_FREQ_AUTO=n",
    "XTAL_FREQ_40=y",
  ]) {
    it(`sets ${option}`, () => assert.ok(options.includes(`CONFIG_${option}`)));
  }
});

describe("manifest", () => {
  it("lists the modules that are in the tree", () => {
    const { status, stderr } = spawnSync(process.execPath, ["scripts/manifest.js", "--check"], {
      encoding: "utf8",
    });
    assert.equal(status, 0, stderr);
  });

  it("preloads by name, as a wildcard skips TypeScript", () => {
    assert.ok(manifest.preload.includes("main"));
    assert.deepEqual(
      manifest.preload.filter((name: string) => !existsSync(`${name}.ts`)),
      [],
    );
  });

  it("includes only the IO classes in use, and so no Wi-Fi or sockets", () => {
    const imported = readFileSync("modules/esp32/open.ts", "utf8").match(/(?<="embedded:\w+\/)\w+/g)!;
    assert.deepEqual(manifest.include, [
      "$(MODDABLE)/examples/manifest_base.json",
      "$(MODDABLE)/modules/base/microseconds/manifest.json",
      // The SDK's SPI needs its modGPIO.h, and does not say so.
      "$(MODDABLE)/modules/pins/digital/manifest.json",
      ...imported.sort().map((name) => `$(IO)/${name}/manifest.json`),
    ]);
  });

  it("gives its compiler flags as one word, as the SDK escapes every space", () => {
    assert.match(manifest.build.C_FLAGS_SUBPLATFORM, /^-Wp,\S+$/);
  });

  it("lets the key table grow, as parsed JSON brings names of its own", () => {
    assert.ok(manifest.creation.keys.initial > 0 && manifest.creation.keys.incremental > 0);
  });

  it("has a C function for each native that the script names", () => {
    const names = (...files: string[]) =>
      [
        ...new Set(
          files.flatMap((file) => readFileSync(`modules/esp32/${file}`, "utf8").match(/jungle_\w+/g)),
        ),
      ].sort();
    assert.deepEqual(names("natives.c", "guard.c", "events.c", "bursts.c"), names("natives.ts"));
    assert.deepEqual(names("sha256.c"), names("sha256.ts"));
  });
});
