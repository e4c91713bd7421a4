import assert from "node:assert/strict";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { Client, LinkError } from "../../junglectl/link/client.js";
import { encodeFrame } from "../../modules/console/frames.js";
import { begin, channels, get, makeRig, poweredRig } from "../support/rig.js";
import { type } from "./terminal.js";

const sealed = (text: string): string => `${text}*${crc32(text).toString(16).padStart(8, "0")}`;

/** Spoils the next reply line that matches. */
function spoilReply(rig, pattern: RegExp): void {
  let partLine = "";
  let spoiled = false;
  rig.set.serial.onData = (bytes) => {
    const lines = (partLine + Buffer.from(bytes)).split("\n");
    partLine = lines.pop()!;
    for (const line of lines) {
      const hit = !spoiled && pattern.test(line);
      spoiled ||= hit;
      rig.client.receive(Buffer.from(`${hit ? line.replace("{", "[") : line}\n`));
    }
  };
}

describe("the console's machine mode", () => {
  it("answers a request with zlib's CRC-32, and no echo or prompt", () => {
    const reply = type(poweredRig(), `${sealed("@a1 get contrast")}\n`);
    assert.equal(reply, `${sealed('@a1 ok {"name":"contrast","value":50,"inEffect":50}')}\r\n`);
  });

  it("asks again for a damaged request, and does not run it", () => {
    const rig = poweredRig();
    const damaged = encodeFrame("a", "set contrast 10").replace("10", "90");
    assert.equal(type(rig, `${damaged}\n`), `${sealed("@a retry {}")}\r\n`);
    assert.equal(get(rig, "contrast"), 50);
  });

  it("answers a repeat of a running request with wait", () => {
    const request = `${encodeFrame("a", "scan sweep")}\n`;
    assert.match(type(poweredRig(), request + request), /^@a wait \{\}/m);
  });

  it("runs a request once, although its reply is lost", () => {
    const rig = poweredRig();
    for (const kHz of [175_250, 503_250]) {
      rig.ask(`tune ${kHz}`);
      rig.ask("channel store");
    }
    spoilReply(rig, / ok /);
    rig.ask("channel delete 1");
    assert.equal(channels(rig).length, 1);
  });

  it("lists again if a row is lost", () => {
    const rig = poweredRig();
    const { rows } = rig.list("controls");
    spoilReply(rig, / row .*brightness/);
    assert.deepEqual(rig.list("controls").rows, rows);
  });

  it("gets a request through with any one byte changed or dropped", () => {
    const rig = poweredRig();
    const { serial } = rig.set;
    const send = serial.send.bind(serial);
    fc.assert(
      fc.property(
        fc.nat(30),
        fc.uint8Array({ maxLength: 1 }),
        fc.integer({ min: 10, max: 99 }),
        (at, instead, value) => {
          serial.send = (bytes) => {
            serial.send = send;
            send(Uint8Array.of(...bytes.subarray(0, at), ...instead, ...bytes.subarray(at + 1)));
          };
          assert.equal(rig.ask(`try contrast ${value}`).value, value);
        },
      ),
      { seed: 1, numRuns: 200 },
    );
  });

  it("starts afresh after a half-sent line and boot noise", () => {
    const rig = poweredRig();
    for (const half of ["@7 power of", "power off", "\x1b[", "x".repeat(5000)]) {
      type(rig, half);
      rig.client.receive(Buffer.from("ets Jun  8 2016 \xfe\x00 rst:0x1", "latin1"));
      assert.equal(rig.ask("status").power, "on");
    }
  });

  it("reports progress, and answers other requests meanwhile", () => {
    const rig = poweredRig();
    const percents: number[] = [];
    const scan = rig.client.ask("scan europe-west", ({ percent }) => percents.push(percent));
    scan.next();
    rig.set.advance(500);
    assert.match(rig.ask("status").job, /scan/);
    rig.run(scan);
    assert.ok(new Set(percents).size > 5);
  });

  it("does not start long work again after a restart", () => {
    const rig = poweredRig();
    const scan = begin(rig, "scan sweep", 500);
    rig.set.restartController("crash");
    assert.throws(scan.finish, /the set restarted/);
  });

  it("gives up on a silent set", () => {
    assert.throws(() => makeRig().ask("status"), LinkError);
  });

  it("has a client that takes no arbitrary bytes for a reply", () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 300, size: "max" }), (bytes) => {
        const client = new Client({ send: () => {}, nowMs: () => 0 });
        const work = client.ask("status");
        work.next();
        client.receive(Buffer.concat([Buffer.from("@1 ok "), bytes, Buffer.from("\n")]));
        assert.equal(work.next().done, false);
      }),
      { seed: 1 },
    );
  });
});
