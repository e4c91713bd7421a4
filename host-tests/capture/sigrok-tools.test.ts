import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CaptureInterpreter, type Transfer } from "../../junglectl/interpretation/interpreter.js";
import { needProgram } from "../support/needs.js";
import { asVcd, captured, EVENING, samplesOf, TEXT_FORMATS } from "./exports.js";

function controlsOf(transfers: readonly Transfer[]): Record<string, number> {
  const interpreter = new CaptureInterpreter("m52779sp");
  for (const transfer of transfers) interpreter.add(transfer);
  return interpreter.finish().controls;
}

describe("sigrok's own output", function () {
  this.timeout(60000);
  let folder: string;
  const sigrok = (...words: string[]): Buffer => execFileSync("sigrok-cli", words, { cwd: folder });

  async function assertReadsAsTheEvening(content: Uint8Array | string, format: string): Promise<void> {
    const capture = await captured(content);
    assert.equal(capture.format, format);
    assert.deepEqual(capture.untimed, EVENING);
    assert.deepEqual(controlsOf(capture.timed), controlsOf(EVENING));
  }

  before(function () {
    needProgram(this, "sigrok-cli");
    folder = mkdtempSync(join(tmpdir(), "jungle-capture-"));
    writeFileSync(join(folder, "bus.vcd"), asVcd(EVENING));
    sigrok("-i", "bus.vcd", "-o", "bus.sr");
  });
  after(() => folder && rmSync(folder, { recursive: true }));

  it("as a session gives the same controls as every other format", async () => {
    const session = readFileSync(join(folder, "bus.sr"));
    await assertReadsAsTheEvening(session, "sigrok session");
    assert.equal(controlsOf((await captured(session)).timed)["v-size"], 0x2d);
    for (const [format, render] of Object.entries(TEXT_FORMATS))
      await assertReadsAsTheEvening(render(EVENING), format);
  });

  it("as a session of 16 unnamed channels in several parts", async () => {
    const idle = new Uint16Array(2_090_000).fill(0x0208);
    const traffic = Uint16Array.from(
      samplesOf(asVcd(EVENING)),
      (bits) => ((bits & 1) << 9) | ((bits & 2) << 2),
    );
    writeFileSync(
      join(folder, "wide.bin"),
      Buffer.concat([idle, traffic].map(({ buffer }) => Buffer.from(buffer))),
    );
    sigrok("-I", "binary:numchannels=16:samplerate=1000000", "-i", "wide.bin", "-o", "wide.sr");
    const session = readFileSync(join(folder, "wide.sr"));
    assert.ok(session.includes("logic-1-2"));
    await assertReadsAsTheEvening(session, "sigrok session");
  });

  for (const input of ["bus.sr", "bus.vcd"]) {
    it(`as VCD converted from ${input}`, () =>
      assertReadsAsTheEvening(sigrok("-i", input, "-O", "vcd"), "VCD"));
  }

  for (const words of [
    "-P i2c",
    "-P i2c --protocol-decoder-samplenum",
    "-P i2c:address_format=unshifted -A i2c=addr-data",
    "-P i2c -A i2c=address-read:address-write:data-read:data-write:nack",
    "-P i2c,eeprom24xx",
    "-P i2c -l 3",
    "-P i2c -l 4",
  ]) {
    it(`as annotations from ${words}`, () =>
      assertReadsAsTheEvening(
        spawnSync("sigrok-cli", ["-i", "bus.sr", ...words.split(" ")], { cwd: folder }).stdout,
        "sigrok annotations",
      ));
  }
});
