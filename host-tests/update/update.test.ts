import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { rollBack, SLOT_BYTES } from "../../junglectl/link/update.js";
import { NODE_CODECS } from "../../junglectl/simulation/node-codecs.js";
import { Television } from "../../modules/television.js";
import { assertUnharmed, begin, makeRig, recordNotices } from "../support/rig.js";
import { makeImage } from "./images.js";
import {
  assertSettingsWhole,
  install,
  NEW,
  OLD,
  sendByHand,
  settle,
  updatableRig,
  updateLog,
  whenNew,
} from "./support.js";

const IMAGE = makeImage({ version: NEW });

describe("an update", () => {
  it("takes a running set to standby, and ends with the new version confirmed", () => {
    const rig = updatableRig();
    rig.ask("set mains-return on");
    rig.ask("power on");
    const result = install(rig, IMAGE, { report: () => assert.equal(rig.set.supplyOn, false) });
    assert.deepEqual([result.version, result.baud], [NEW, 921_600]);
    assert.ok(result.sentBytes < 0.6 * IMAGE.length);
    assert.deepEqual(Buffer.from(rig.set.bootloader.running.flash.bytes.subarray(0, IMAGE.length)), IMAGE);
    assert.equal(rig.ask("status").power, "standby");
    assert.deepEqual(updateLog(rig), [`updated to version ${NEW}`]);
    rig.set.restartController("power");
    assert.equal(rig.ask("status").version, NEW);
    assertSettingsWhole(rig);
    assertUnharmed(rig);
  });

  it("works by hand with plain YMODEM, past the wrap of the block numbers, and says how it went", () => {
    const rig = updatableRig();
    const notices = recordNotices(rig);
    sendByHand(rig, makeImage({ version: NEW, sizeBytes: 270_000 }));
    assert.equal(settle(rig).version, NEW);
    assert.deepEqual(
      notices.map((text) => text.replace(/[,;].*/, "")),
      [`version ${NEW} is stored`, `Jungle ${NEW}`, "the board profile is new", `updated to version ${NEW}`],
    );
    assert.equal(rig.set.serial.overflowedBytes, 0);
  });

  it("works on a set that has no profile", () => {
    const rig = makeRig("m52779sp", { codecs: NODE_CODECS });
    rig.set.plugIn();
    assert.equal(install(rig, IMAGE).version, NEW);
  });

  it("works on a set whose settings were ruined", () => {
    const rig = makeRig("m52779sp", { codecs: NODE_CODECS, flash: new Uint8Array(128 * 1024).fill(0x55) });
    rig.set.plugIn();
    assert.equal(install(rig, IMAGE).version, NEW);
  });

  it("fills a whole slot from a few blocks without starving the watchdog", () => {
    const rig = updatableRig();
    assert.equal(install(rig, makeImage({ version: NEW, sizeBytes: SLOT_BYTES, noise: 0 })).version, NEW);
    assert.ok(!rig.list("log").rows.some(({ code }) => code === "restart"));
  });

  it("can be repeated without looking like a restart loop", () => {
    const rig = updatableRig();
    rig.ask("power on");
    for (const version of ["1.0.0", "1.0.0", "1.0.1", "2.0.0"]) install(rig, makeImage({ version }));
    const { version, previous } = rig.ask("firmware");
    assert.deepEqual([version, previous, rig.ask("status").problem], ["2.0.0", "1.0.1", undefined]);
  });

  for (const [maxBaud, baud] of [
    [500_000, 460_800],
    [115_200, 115_200],
  ]) {
    it(`falls back to ${baud} baud on a slow cable`, () => {
      const rig = updatableRig();
      rig.set.serial.maxBaud = maxBaud;
      assert.equal(install(rig, IMAGE).baud, baud);
    });
  }

  it("falls back when the fast rate fails halfway", () => {
    const rig = updatableRig();
    const report = ({ percent }) => percent > 30 && (rig.set.serial.maxBaud = 500_000);
    assert.equal(install(rig, IMAGE, { report }).baud, 460_800);
  });

  it("goes uncompressed to a set that cannot inflate", () => {
    const rig = updatableRig({ codecs: { createSha256: NODE_CODECS.createSha256 } });
    assert.equal(install(rig, IMAGE).sentBytes, IMAGE.length);
  });

  it("is refused while the set scans", () => {
    const rig = updatableRig();
    rig.ask("power on");
    begin(rig, "scan sweep", 100);
    assert.throws(() => install(rig, IMAGE), /is running/);
    assert.equal(rig.set.supplyOn, true);
  });

  it("stops when asked to, and the set works as before", () => {
    const rig = updatableRig();
    const signal = { aborted: false };
    assert.throws(
      () => install(rig, IMAGE, { signal, report: () => (signal.aborted = true) }),
      /cancelled; the set runs version/,
    );
    assert.equal(rig.ask("power on").version, OLD);
  });

  it("reports a flash that fails", () => {
    const rig = updatableRig();
    rig.set.bootloader.idle.flash.eraseSector = () => assert.fail("erase failed");
    assert.throws(() => install(rig, IMAGE), /the flash has failed: erase failed/);
    assertUnharmed(rig);
  });

  it("does not boot what the flash has stored wrongly", () => {
    const rig = updatableRig();
    const report = ({ percent }) => percent > 70 && (rig.set.bootloader.idle.flash.bytes[400] = ~IMAGE[400]);
    assert.throws(() => install(rig, IMAGE, { report }), /does not verify in the flash/);
  });
});

describe("the set's refusal of an image", () => {
  for (const [what, file, pattern] of [
    ["another project's", makeImage({ product: "doorbell" }), /firmware of "doorbell"/],
    ["too large", Buffer.alloc(SLOT_BYTES + 1), /too large/],
    ["truncated", makeImage({ version: NEW }).subarray(0, 2000), /truncated/],
    ["older", makeImage({ version: "0.0.1" }), /older than the set's/],
  ] as const) {
    it(`that is ${what} comes before the previous firmware is touched`, () => {
      const rig = updatableRig();
      install(rig, IMAGE);
      assert.throws(() => sendByHand(rig, file), /broken off/);
      const { lastUpdate, previous } = settle(rig);
      assert.match(lastUpdate.message, pattern);
      assert.ok(previous);
      assert.equal(rig.run(rollBack(rig.client)), OLD);
    });
  }

  it("that is damaged at its end is logged", () => {
    const rig = updatableRig();
    assert.throws(() => install(rig, Buffer.from(IMAGE).fill(1, IMAGE.length - 4)), /SHA-256 is wrong/);
    assert.match(updateLog(rig)[0], /SHA-256 is wrong/);
  });

  it("that is older can be overruled", () => {
    assert.equal(
      install(updatableRig(), makeImage({ version: "0.0.1" }), { allowOlder: true }).version,
      "0.0.1",
    );
  });

  it("that is no deflate stream names that", () => {
    const rig = updatableRig();
    assert.throws(() => sendByHand(rig, Buffer.alloc(3000, 0xff), "update inflates-to=9000"), /broken off/);
    assert.match(settle(rig).lastUpdate.message, /compressed image is damaged/);
  });
});

describe("a trial", () => {
  const startWith = (change) => (hardware) => Television.boot({ ...hardware, ...change(hardware) });
  const later = (hardware, action) => {
    Television.boot(hardware);
    hardware.clock.createTimer(action).start(1000);
  };
  const FAULTY = {
    "crashes at once": [() => assert.fail("bug"), "it crashed"],
    "crashes later": [(hardware) => later(hardware, () => assert.fail("bug")), "it crashed"],
    hangs: [
      (hardware) =>
        later(hardware, () => {
          for (let erase = 0; erase < 200; erase++) hardware.slots.idle.eraseSector(100);
        }),
      "it hung",
    ],
    "stops feeding the watchdog": [
      startWith(({ system }) => {
        system.feedWatchdog();
        return { system: { ...system, feedWatchdog: () => {} } };
      }),
      "it hung",
    ],
    "has a silent console": [
      (hardware) => {
        Television.boot(hardware).console.answersItself = () => false;
      },
      "its console does not answer",
    ],
    "hashes wrongly": [
      startWith(({ codecs }) => ({ codecs: { ...codecs, openSha256: () => createHash("sha512") } })),
      "it could not check another update",
    ],
    "cannot read the settings": [
      startWith(({ flash }) => ({ flash: { ...flash, read: (_, into) => into.fill(0x55) } })),
      "it failed its self-check",
    ],
    "cannot open the board": [
      startWith(() => ({ openI2c: () => assert.fail("no bus") })),
      "it cannot use the board profile",
    ],
    "could take no update": [
      startWith(({ codecs }) => ({ codecs: { ...codecs, crc16: () => 0 } })),
      "it could not check another update",
    ],
  };

  for (const [what, [faulty, reason]] of Object.entries(FAULTY)) {
    it(`of firmware that ${what} ends with the old one, and the reason in the log`, () => {
      const rig = updatableRig({ firmware: whenNew(faulty) });
      const message = `version ${NEW} was rolled back: ${reason}`;
      assert.throws(() => install(rig, IMAGE), { message: `${message}; the set runs version ${OLD}` });
      rig.set.restartController("power");
      assert.deepEqual(updateLog(rig), [message]);
      assertSettingsWhole(rig);
      assert.equal(install(rig, makeImage({ version: "1.0.0" })).version, "1.0.0");
    });
  }

  it("that loses power ends with the old firmware", () => {
    const rig = updatableRig();
    sendByHand(rig, IMAGE);
    assert.equal(settle(rig, 1500).onTrial, true);
    assert.throws(() => rig.ask("update"), /still on trial/);
    rig.set.restartController("power");
    assert.deepEqual(updateLog(rig), [`version ${NEW} was rolled back: the power failed during its trial`]);
  });

  it("under a bootloader that cannot roll back still confirms good firmware, and status says so", () => {
    const rig = updatableRig({ bootloader: { rollsBack: false } });
    assert.deepEqual(
      [rig, updatableRig()].map((each) => each.ask("status").bootloaderRollsBack),
      [false, true],
    );
    assert.equal(install(rig, IMAGE).version, NEW);
  });

  it("under such a bootloader is given up by firmware that gets as far as its own start", () => {
    const rig = updatableRig({
      bootloader: { rollsBack: false },
      firmware: whenNew(FAULTY["crashes later"][0]),
    });
    assert.throws(() => install(rig, IMAGE), /rolled back: it crashed/);
  });
});

describe("a roll back on request", () => {
  it("switches off in order, goes back once, and is logged", () => {
    const rig = updatableRig();
    assert.throws(() => rig.ask("rollback"), /no earlier firmware/);
    install(rig, IMAGE);
    rig.ask("power on");
    assert.equal(rig.run(rollBack(rig.client)), OLD);
    assert.equal(updateLog(rig)[0], `version ${NEW} was rolled back: on request`);
    assert.throws(() => rig.ask("rollback"), /no earlier firmware/);
    assertSettingsWhole(rig);
    assertUnharmed(rig);
  });

  it("is refused if the earlier firmware has decayed", () => {
    const rig = updatableRig();
    install(rig, IMAGE);
    rig.set.bootloader.idle.flash.bytes[0] = 0;
    assert.throws(() => rig.ask("rollback"), /earlier firmware is damaged/);
    assert.equal(rig.ask("power on").version, NEW);
  });
});
