/** The firmware has no RegExp. Each of its readers is held to the pattern that says what it takes. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { readName } from "../../modules/board/read-name.js";
import { Arguments } from "../../modules/console/arguments.js";
import { decodeFrame, endsLikeFrame } from "../../modules/console/frames.js";
import { inWords } from "../../modules/menu/lettering.js";
import { labelInWords } from "../../modules/menu/setting-entry.js";
import { isPattern, toPattern } from "../../modules/remote/pattern.js";
import { JsonReader } from "../../modules/support/json-reader.js";
import { wholeFromText } from "../../modules/support/numbers.js";
import { plainLength, printable, quote } from "../../modules/support/text.js";
import { parseVersion } from "../../modules/update/identity.js";

const joined = (pieces, maxLength = 8) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((some) => some.join(""));

function outcome(read) {
  try {
    return read();
  } catch (error) {
    return error instanceof SyntaxError ? "a quoted word is not valid JSON" : error.message;
  }
}

function agree(texts, read, expected) {
  const property = fc.property(texts, (text) =>
    assert.deepEqual(
      outcome(() => read(text)),
      outcome(() => expected(text)),
    ),
  );
  fc.assert(property, { seed: 1, numRuns: 5000 });
}

describe("the readers of text", () => {
  it("split a command line", () => {
    const pieces = [
      "a",
      "B",
      "-",
      "=",
      "a=",
      " ",
      " ",
      '"',
      '"',
      "\\",
      "{",
      "1",
      "\xa0",
      "\u0122",
      "\u{1f600}",
    ];
    const read = (line) => {
      const args = new Arguments(line);
      const words = [];
      while (args.peek() !== undefined) words.push(args.word(""));
      return [words, args.option("a"), args.option("b-"), outcome(() => args.jsonText("it"))];
    };
    agree(joined(pieces, 14), read, (line) => {
      const words = [];
      const options = {};
      let json = "it is missing; give it as JSON on the same line";
      for (const match of line.matchAll(/\s*(?:([a-z][a-z-]*)=)?("(?:[^"\\]|\\.)*"|[^\s"]+|")/giy)) {
        const [, option, text] = match;
        if (!option && text.startsWith("{")) {
          json = line.slice(match.index);
          break;
        }
        if (text === '"') throw new Error("a quotation mark is not closed");
        const word = text.startsWith('"') ? JSON.parse(text) : text;
        if (option) options[option.toLowerCase()] = word;
        else words.push(word);
      }
      return [words, options.a, options["b-"], json];
    });
  });

  it("read a whole number", () =>
    agree(joined(["0", "7", "0x", "X", "f", "A", "+", "-", " ", ".", "e"], 4), wholeFromText, (text) =>
      /^([+-]?\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN,
    ));

  it("read a version", () =>
    agree(
      fc
        .tuple(joined(["1.", "20.", "1.2.", "3"], 3), joined(["3", "-", "+", "rc", ".", "_", " "], 4))
        .map((parts) => parts.join("")),
      parseVersion,
      (text) => /^(\d+)\.(\d+)\.(\d+)(?:[-+][\w.+-]+)?$/.exec(text)?.slice(1).map(Number) ?? null,
    ));

  it("know a frame by its ends", () =>
    agree(
      joined(["@", "@a", "Z", "012345", " ", "*", "*0123abc", "d", "-"], 5),
      (line) => [decodeFrame(line)?.id, endsLikeFrame(line)],
      (line) => [/^@([0-9A-Za-z]{1,12}) /.exec(line)?.[1], /\*[0-9a-f]{8}$/.test(line)],
    ));

  it("read an input's name, and spell it out", () => {
    const names = joined(["av", "yc", "rgb", "uk", "hrc", "s", "2", "-"], 3).filter((name) => name !== "yc");
    agree(names, labelInWords, (name) =>
      inWords(name).replace(/\b(av\d*|yc\d+|rgb\d*|u[ks]|[hi]rc)\b/gi, (word) => word.toUpperCase()),
    );
    agree(
      joined(["a", "Z", "1", "-", "_", "é"]),
      (name) => readName(new JsonReader(name)),
      (name) => (/^[a-z][a-z0-9-]*$/i.test(name) ? name.toLowerCase() : "use letters, digits and hyphens"),
    );
  });

  it("know a remote's pattern, and an even flicker", () => {
    const texts = fc.tuple(joined(["560,", "90,", "0", "7"], 12), joined(["0", "1", "010", "2", ":"], 9));
    agree(
      texts.map(([lengths, digits]) => `pattern ${lengths}80:${digits}`),
      isPattern,
      (text) => {
        const [, lengths, digits] =
          /^pattern ((?:[1-9]\d{1,4},){0,9}[1-9]\d{1,4}):(\d{9,127})$/.exec(text) ?? [];
        return digits?.length % 2 === 1 && [...digits].every((digit) => digit < lengths.split(",").length);
      },
    );
    agree(
      joined(["01", "01", "01", "0", "1"]).filter(({ length }) => length >= 9),
      (digits) => toPattern([...digits].map((digit) => 500 + 1000 * digit)) === null,
      (digits) => /^(..)\1*.$/.test(digits),
    );
  });

  it("find and escape what a terminal must not get", () => {
    const texts = joined(
      ["x".repeat(31), ..." ~\0\x1f\x7f\x9f\xa0\u0141\u2028\u202e\u2066\u2069\u206a\u{1f600}"],
      12,
    );
    const escaped = (text) =>
      text.replace(
        /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
        (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
      );
    agree(texts, printable, escaped);
    agree(texts, plainLength, (text) => /^[ -~]*/.exec(text)[0].length);
    agree(texts, quote, (text) => escaped(JSON.stringify(text)).replace(/^(.{37}).{4,}/, "$1..."));
  });
});
