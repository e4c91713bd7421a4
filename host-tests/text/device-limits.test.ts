import assert from "node:assert/strict";
import { ESLint } from "eslint";
import sinon from "sinon";
import { COMMANDS } from "../../modules/console/commands/index.js";
import { encodeFrame, MAX_LINE_BYTES } from "../../modules/console/frames.js";
import { Refusal } from "../../modules/support/refusal.js";
import { assertUnharmed, CHIPS, poweredRig } from "../support/rig.js";

/** What one call may take of the 81 KB that the device has free at the least. */
const SPARE_BYTES = 40_000;

const countValues = (value) =>
  typeof value === "object" && value !== null
    ? Object.values(value).reduce((count, child) => count + countValues(child), 1)
    : 1;

/** Returns the list of calls for which the device's engine would run out of memory. */
function watchMemory() {
  const aborts = [];
  const charge = (owner, name, bytesOf) => {
    const original = owner[name];
    sinon.replace(owner, name, function (...args) {
      const result = original.apply(this, args);
      if (bytesOf(result, this, ...args) > SPARE_BYTES) aborts.push(name);
      return result;
    });
  };
  const { split } = String.prototype;
  charge(RegExp.prototype, "exec", (match) => 44 * (match?.[0].length ?? 0));
  charge(String.prototype, "split", (pieces) => 40 * pieces.length);
  charge(String.prototype, "replaceAll", (_, text, match) => 40 * split.call(text, match).length);
  charge(JSON, "parse", (value) => 48 * countValues(value));
  return aborts;
}

describe("the limits of the ESP32's engine", () => {
  afterEach(() => sinon.restore());

  for (const chip of CHIPS) {
    it(`no typed array is sorted on the ${chip}`, () => {
      const rig = poweredRig(chip);
      const sort = sinon.spy(Object.getPrototypeOf(Uint8Array.prototype), "sort");
      const places = rig
        .list("registers")
        .rows.filter(({ access }) => access !== "status")
        .map(({ register, bits }) => 8 * register + 7 - Number(bits.split(/[,-]/).at(-1)));
      if (chip === "la76850")
        ["service on", "registers write 7 0", "service off", "align geometry"].forEach((line) =>
          rig.ask(line),
        );
      sinon.assert.notCalled(sort);
      assert.deepEqual(
        places,
        places.toSorted((left, right) => left - right),
      );
    });
  }

  it("a line of the greatest length is answered, whatever it holds", () => {
    const rig = poweredRig();
    const { serial } = rig.set;
    let heard = "";
    serial.onData = (bytes) => (heard += Buffer.from(bytes).toString("latin1"));
    const shapes = [
      ...["a", "1", " ", "-", "é", "\\", '"', "a ", "a=", "\xa0"].map((fill) => ["", fill, ""]),
      ...["a", '\\"', "\\\\", "\\u2028"].map((fill) => ['channel rename 1 "', fill, '"']),
      ...["set contrast ", "answer ", "tune ", "get "].map((start) => [start, "1", ""]),
      ...["registers ", "registers set "].map((start) => [start, "-", " 1"]),
      ["get ", "_", ""],
      ...["0,", "[],", "{},", "[", '"[",'].map((fill) => ['board load {"inputs":[', fill, "0]}"]),
      ['board load {"a":[[],[],[],[],[],[],[],[]],"name":"', "a", '"}'],
      ['restore channel {"name":[', "[],", "0]}"],
      ['remote set tv power "', "1 ", '"'],
      ['remote set tv power "pattern ', "10,", '"'],
    ];
    const aborts = watchMemory();
    for (const [index, [start, fill, end]] of shapes.entries()) {
      const fit = (room) =>
        start + fill.repeat((room - start.length - end.length) / Buffer.byteLength(fill)) + end;
      const frame = encodeFrame(`${index}`, Buffer.from(fit(MAX_LINE_BYTES - 13)).toString("latin1"));
      for (const [line, reply] of [
        [Buffer.from(`${fit(MAX_LINE_BYTES)}\r`), "\r\n> "],
        [Buffer.from(`${frame}\r`, "latin1"), `@${index} error`],
      ]) {
        heard = "";
        serial.send(line);
        assert.ok(
          rig.set.runUntil(() => heard.includes(reply), 3000),
          start + fill,
        );
        assert.deepEqual(aborts, [], start + fill);
      }
    }
    assertUnharmed(rig);
  });

  it("every command takes a long word as its first or second argument", () => {
    const rig = poweredRig("la76850");
    const names = COMMANDS.map(({ name }) => name);
    const aborts = watchMemory();
    for (const start of names.flatMap((name) => [name, `${name} 1`, `${name} contrast`])) {
      for (const fill of ["_", "-", "1", ",", ".", ":"]) {
        try {
          rig.ask(`${start} ${fill.repeat(4000)}`);
        } catch (error) {
          assert.ok(error instanceof Refusal, `${start} ${fill}: ${error}`);
        }
        assert.deepEqual(aborts, [], start + fill);
      }
    }
    assertUnharmed(rig);
  });

  it("the linter keeps sorts and patterns out of the firmware", async () => {
    const linter = new ESLint();
    for (const filePath of ["modules/support/any.ts", "chips/any.ts"]) {
      for (const code of [
        "a.sort()",
        "a.toSorted()",
        "/a/.test(a)",
        "new RegExp(a)",
        "a.match(a)",
        "a.search(a)",
      ]) {
        const [{ messages }] = await linter.lintText(`export const use = (a: never): void => ${code};`, {
          filePath,
        });
        assert.deepEqual(
          messages.map(({ ruleId }) => ruleId),
          ["no-restricted-syntax"],
          code,
        );
      }
    }
  });
});
