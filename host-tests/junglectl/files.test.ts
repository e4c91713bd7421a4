import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { useCommandLine } from "../support/cli.js";
import { needProgram } from "../support/needs.js";
import { makeImage } from "../update/images.js";

describe("junglectl and the owner's files", () => {
  const cli = useCommandLine();
  const bytes = (name) => readFileSync(cli.path(name));

  it("never writes a trace over the file that a command reads, nor a backup over the flash", () => {
    cli.json("backup tv.json --sim --flash tv.bin --trace factory.vcd");
    cli.write("board.json", JSON.stringify(cli.json("board reference m52779sp")));
    cli.write("new.bin", makeImage());
    symlinkSync("factory.vcd", cli.path("link.vcd"));
    for (const [line, name] of [
      ["import factory.vcd --trace ./factory.vcd", "factory.vcd"],
      ["import --dry-run factory.vcd --trace link.vcd", "factory.vcd"],
      ["restore tv.json --trace tv.json", "tv.json"],
      ["board load board.json --trace board.json", "board.json"],
      ["update new.bin --trace new.bin", "new.bin"],
      ["backup tv.bin --flash tv.bin", "tv.bin"],
    ]) {
      const before = bytes(name);
      cli.refuses(`${line} --sim`, 2, /is in use by this command/);
      assert.ok(bytes(name).equals(before), line);
    }
  });

  it("refuses a pipe or a folder as a capture", function () {
    needProgram(this, "mkfifo");
    execFileSync("mkfifo", [cli.path("pipe")]);
    cli.refuses("import pipe --sim", 2, /pipe: it is a pipe/);
    cli.refuses("import . --sim", 2, /it is a folder/);
  });

  it("checks an image's SHA-256 before it opens the port", () => {
    const image = makeImage();
    image[image.length - 1] ^= 1;
    cli.write("new.bin", image);
    cli.refuses("update new.bin --port absent", 2, /new.bin: .*SHA-256 is wrong/);
  });

  it("keeps what a script saved before its first error", () => {
    assert.equal(cli.run("console --sim --flash tv.bin", "set contrast 7\nstatsu\n").status, 1);
    assert.equal(cli.json("get contrast --sim --flash tv.bin").value, 7);
  });

  it("runs no line of a script that holds a machine request", () => {
    const { status, stdout, stderr } = cli.run("console --sim", "set contrast 7\n@1 status\n");
    assert.match(stderr, /not machine requests/);
    assert.deepEqual([status, stdout], [2, ""]);
  });
});
