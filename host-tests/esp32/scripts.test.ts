import assert from "node:assert/strict";
import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { inspectImage } from "../../junglectl/link/update.js";
import { VERSION } from "../../modules/support/version.js";
import { LICENCES } from "../install/releases.js";
import { makeImage } from "../update/images.js";

const CHECK_TMP = "build/check/tmp/esp32/release/jungle";
const IMAGES = "build/firmware/bin/esp32/release/jungle";

/** Writes what the scripts look for; with -m, also runs the test's stand-in for ESP-IDF. */
const MCCONFIG = `
for argument; do [ "$previous" = -o ] && output=$argument; previous=$argument; done
tmp=$output/tmp/esp32/release/jungle
mkdir -p $tmp/xsProj-esp32 $output/bin/esp32/release/jungle
touch $tmp/makefile
cp modules/esp32/partitions.csv $tmp/xsProj-esp32
if [ $1 = -m ]; then cd ${IMAGES} && idf; fi`;

const WRITE_BOOT_IMAGES = `head -c 14336 /dev/zero > bootloader.bin; touch partition-table.bin ota_data_initial.bin
printf '%s g       .dram0.data\\t00000000 %s\\n' 40080000 _iram_start 40088000 _iram_end \\
  3ffb0000 _data_start 3ffb2000 x_bss_end 3ffb3000 _bss_end > xs_esp32.sym`;
const SETTINGS = {
  build: { SDKCONFIGPATH: "./modules/esp32", PARTITIONS_FILE: "./modules/esp32/partitions.csv" },
  creation: { chunk: { initial: 2048 }, heap: { initial: 64 }, stack: 128, nativeStack: 4096 },
};

describe("firmware scripts", () => {
  let root: string;
  let env: Record<string, string>;

  function put(file: string, text: string | Buffer = ""): void {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), text, { mode: 0o755 });
  }

  function program(name: string, script = ""): void {
    put(`path/${name}`, `#!/bin/sh\nPATH=${root}/path:/usr/bin:/bin\n${script}\n`);
  }

  function run(script: string, ...args: string[]): SpawnSyncReturns<string> {
    return spawnSync(process.execPath, [join(root, "scripts", script), ...args], { env, encoding: "utf8" });
  }

  function assertRefuses(command: string, line: RegExp): void {
    const { status, stderr } = run("firmware.js", command);
    assert.match(stderr, line);
    assert.match(stderr, /^.+\n$/, "one line");
    assert.equal(status, 1);
  }

  beforeEach(() => {
    root = mkdtempSync(join(tmpdir(), "jungle-"));
    for (const file of ["scripts", "package.json", "modules/esp32/partitions.csv"]) {
      cpSync(file, join(root, file), { recursive: true });
    }
    put("manifest.json", JSON.stringify({ ...SETTINGS, modules: { main: "./main" }, preload: ["main"] }));
    put("main.ts", "export default function main(): void {}");
    put("sdk/tools/mcconfig/make.esp32.mk");
    put("idf/tools/idf.py");
    for (const name of LICENCES) for (const tool of ["sdk", "idf"]) put(`${tool}/${name}`);
    put("scripts/build.js");
    put("dist/page/index.html");
    put("node_modules/.bin/tsc", "#!/bin/sh\n");
    for (const name of ["esbuild", "prettier", "rollup", "terser"]) {
      symlinkSync(resolve("node_modules", name), join(root, "node_modules", name));
    }
    for (const name of ["xsc", "xsid", "xsl"]) program(name);
    program("mcconfig", MCCONFIG);
    program("make", `touch ${CHECK_TMP}/mc.xs.c`);
    env = { PATH: join(root, "path"), MODDABLE: join(root, "sdk"), IDF_PATH: join(root, "idf") };
  });

  afterEach(() => rmSync(root, { recursive: true }));

  for (const command of ["build", "check"]) {
    it(`${command} asks for MODDABLE`, () => {
      delete env.MODDABLE;
      assertRefuses(command, /MODDABLE is not set/);
    });
  }

  for (const [file, line] of [
    ["sdk/tools", /holds no Moddable SDK/],
    ["path/xsl", /xsl is missing/],
    ["path/make", /make is missing/],
    ["node_modules", /npm ci/],
    ["idf/tools", /holds no ESP-IDF/],
  ] as const) {
    it(`build says in a line that ${file} is missing`, () => {
      rmSync(join(root, file), { recursive: true });
      assertRefuses("build", line);
    });
  }

  it("needs ESP-IDF to build, but not to check", () => {
    delete env.IDF_PATH;
    assertRefuses("build", /IDF_PATH is not set/);
    assert.equal(run("firmware.js", "check").status, 0);
  });

  it("answers a wrong command with its usage", () => {
    const { status, stderr } = run("firmware.js", "flash");
    assert.match(stderr, /^Usage: .*\n$/);
    assert.equal(status, 2);
  });

  it("refuses a stale manifest until manifest.js has rewritten its lists", () => {
    for (const file of ["chips/a/map.ts", "modules/b.ts", "modules/b.d.ts", "modules/c.md"]) put(file);
    assertRefuses("check", /node scripts\/manifest.js/);
    assert.equal(run("manifest.js", "--check").status, 1);
    run("manifest.js");
    assert.deepEqual(JSON.parse(readFileSync(join(root, "manifest.json"), "utf8")), {
      ...SETTINGS,
      modules: { main: "./main", "chips/a/*": "./chips/a/*", "modules/*": "./modules/*" },
      preload: ["main", "chips/a/map", "modules/b"],
    });
    assert.equal(run("firmware.js", "check").status, 0);
  });

  it("check fails on a type error", () => {
    put("node_modules/.bin/tsc", "#!/bin/sh\nexit 2\n");
    assertRefuses("check", /does not type-check/);
  });

  it("check fails if the SDK changes the partition table", () => {
    program("mcconfig", `${MCCONFIG}\necho xs >> $tmp/xsProj-esp32/partitions.csv`);
    assertRefuses("check", /has rewritten/);
  });

  it("check fails on any object that the linker leaves unfrozen", () => {
    const warning = "### warning: main: scan.prototype: not frozen";
    program("make", `printf '# xsc main.xsb\\n${warning}\\n' >&2; touch ${CHECK_TMP}/mc.xs.c`);
    const { status, stderr } = run("firmware.js", "check");
    assert.equal(stderr, `${warning}\nThe linker warns: what it names would take RAM.\n`);
    assert.equal(status, 1);
  });

  it("check fails with the linker's error", () => {
    program("make", "echo '### error: import x not found' >&2; exit 2");
    const { status, stderr } = run("firmware.js", "check");
    assert.equal(stderr, "### error: import x not found\nThe firmware does not compile and link.\n");
    assert.equal(status, 1);
  });

  it("build makes an update file that a set accepts, and says how to use it", () => {
    put("app.bin", makeImage({ product: "xs_esp32", version: "v8.2.3-dirty" }));
    program("idf", `${WRITE_BOOT_IMAGES}; cp ${root}/app.bin xs_esp32.bin`);
    const { status, stdout } = run("firmware.js", "build");
    assert.match(stdout, /junglectl flash build\/release\/jungle-[\d.]+-first-flash.bin\n/);
    assert.equal(status, 0);
    const image = new Uint8Array(readFileSync(join(root, `build/release/jungle-${VERSION}.bin`)));
    assert.equal(inspectImage(image, createHash("sha256")).version, VERSION);
  });

  it("build says what the images take of the flash and the RAM", () => {
    put("app.bin", makeImage());
    program("idf", `${WRITE_BOOT_IMAGES}; cp ${root}/app.bin xs_esp32.bin`);
    const { stdout } = run("firmware.js", "build");
    assert.match(stdout, /bootloader.bin +14.0 KiB, 50.0% of 28 KiB\n/);
    assert.match(
      stdout,
      RegExp(`bin +${(makeImage().length / 1024).toFixed(1)} KiB, [\\d.]+% of 1792 KiB\n`),
    );
    assert.match(
      stdout,
      /RAM\n +code +32.0 KiB, 25.0% of 128 KiB\n +static data +12.0 KiB\n.*stacks +9.0 KiB\n/,
    );
  });

  it("build hands the SDK one script with the C beside it, and none of the names that it linked before", () => {
    put("modules/esp32/natives.c", "int x;");
    put("build/firmware/tmp/esp32/release/jungle/modules/mc.xsi");
    run("firmware.js", "build");
    assert.deepEqual(readdirSync(join(root, "build/firmware/source")), [
      "main.js",
      "manifest.json",
      "natives.c",
    ]);
    const { build, preload } = JSON.parse(
      readFileSync(join(root, "build/firmware/source/manifest.json"), "utf8"),
    );
    assert.deepEqual(
      [existsSync(build.PARTITIONS_FILE), isAbsolute(build.SDKCONFIGPATH), preload],
      [true, true, ["main"]],
    );
    assert.equal(existsSync(join(root, "build/firmware/tmp/esp32/release/jungle/modules")), false);
  });

  it("build refuses to stamp what is no sealed application", () => {
    put("app.bin", makeImage().subarray(0, -1));
    program("idf", `${WRITE_BOOT_IMAGES}; cp ${root}/app.bin xs_esp32.bin`);
    assertRefuses("build", /no application image/);
  });

  it("build does not pass off the last image as new", () => {
    put(`${IMAGES}/xs_esp32.bin`);
    program("idf", WRITE_BOOT_IMAGES);
    assertRefuses("build", /made no xs_esp32.bin/);
  });

  it("build refuses an image that is larger than a slot", () => {
    program("idf", `${WRITE_BOOT_IMAGES}; head -c ${1792 * 1024 + 1} /dev/zero > xs_esp32.bin`);
    assertRefuses("build", /a slot holds 1835008/);
  });
});
