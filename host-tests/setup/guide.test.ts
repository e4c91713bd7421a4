import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { profileWarnings } from "../../junglectl/files/profile-warnings.js";
import { readProfile } from "../../junglectl/link/profile.js";
import { Detour } from "../../junglectl/setup/presenter.js";
import { profileFor } from "../../junglectl/setup/profile.js";
import { standingAnswers } from "../../junglectl/setup/questions.js";
import { rehearse } from "../../junglectl/setup/rehearsal.js";
import { wiringSheet } from "../../junglectl/setup/wiring/sheet.js";
import { wiresOf } from "../../junglectl/setup/wiring/wires.js";
import { sourceOf } from "../capture/exports.js";
import { useCommandLine } from "../support/cli.js";
import { assertUnharmed, CHIPS } from "../support/rig.js";
import { Owner } from "./owner.js";

const having = (chip, ...replies) => new Owner([/printed on the signal/, chip], ...replies);
const problemsOf = ({ told }) => told.filter((text) => text.startsWith("problem"));
const fileOf = ({ files }, name) => JSON.parse(files[name]);
const leave = (to) => () => {
  throw new Detour(to);
};

describe("the setup guide's profile", () => {
  it("is valid, has safe pins and passes its rehearsal, whatever the answers", () => {
    const check = (picks) => {
      const given = {};
      for (let open; ({ open } = standingAnswers(given)), open;) {
        const [ids, pick] = [open.options(given).map(({ id }) => id), picks.next().value];
        given[open.id] = open.fewest ? ids.filter((_, bit) => (pick >> bit) & 1) : [ids[pick % ids.length]];
      }
      const profile = profileFor(given);
      readProfile(profile);
      assert.deepEqual(profileWarnings(profile), []);
      assert.deepEqual(
        [...rehearse(profile)].filter(({ ok }) => !ok),
        [],
        JSON.stringify(given),
      );
      const sheet = wiringSheet(profile);
      for (const { pin, through } of wiresOf(profile))
        assert.ok(sheet.includes(`<td>GPIO${pin}</td>`) && through !== "your own circuit", `GPIO${pin}`);
    };
    fc.assert(fc.property(fc.infiniteStream(fc.noBias(fc.nat(255))), check), { seed: 21, numRuns: 80 });
  });
});

describe("the setup guide", () => {
  const cli = useCommandLine();

  for (const chip of CHIPS) {
    it(`leads a ${chip} set with no capture to a picture and a backup, and starts it only when told`, async () => {
      const owner = having(chip, [/Which tuner/, "fi1216"]);
      assert.deepEqual([await owner.run(), problemsOf(owner)], ["finished", []]);
      const order = owner.titles.filter((title) => /dark|First light|Cut-off|Geometry|White/.test(title));
      assert.match(order.join(), /^Make the tube dark,First light,Cut-off.*,Geometry.*,White balance$/);
      for (const question of owner.startedAfter) assert.match(question, /hands clear/);
      const { checklist, turns, leftOut } = fileOf(owner, "report.json");
      assert.deepEqual([checklist.results.filter(({ verdict }) => verdict !== "passed"), leftOut], [[], {}]);
      assert.ok(turns.listing.probes > 0);
      assert.deepEqual(fileOf(owner, "backup.json").board, fileOf(owner, "profile.json"));
      assert.deepEqual([owner.rig.ask("status").locked, owner.rig.set.chip.blanked], [true, false]);
      assertUnharmed(owner.rig);
    });
  }

  it("names the chip of a capture, and starts from the factory's values within narrow limits", async () => {
    cli.json("set v-size 44 --sim --flash old.bin");
    cli.json("tune 175250 --sim --flash old.bin");
    cli.json("doctor --sim --flash old.bin --trace factory.vcd");
    const source = sourceOf(readFileSync(cli.path("factory.vcd")));
    const owner = new Owner(
      [/have a capture/, "capture"],
      [/Which file/, { source }],
      [/printed on the signal/, "la76850", "m52779sp"],
      [/does not fit/, "chip"],
    );
    assert.equal(await owner.run(), "finished");
    assert.match(owner.told.join("\n"), /fits the M52779SP best/);
    const [low, high] = fileOf(owner, "profile.json").limits["v-size"];
    assert.deepEqual([owner.rig.ask("get v-size").value, low, high], [44, 36, 52]);
    assert.ok(!owner.titles.some((title) => /Cut-off/.test(title)));
  });

  it("offers the correction under fields for a wrong answer, and reports it", async () => {
    const owner = having(
      "m52727sp",
      [/black-stretch.*as expected/, "no"],
      [/What did you see/, "invert-blackStretch"],
      [/Correct the profile/, "correct"],
    );
    assert.equal(await owner.run(), "finished");
    assert.deepEqual(owner.rig.ask("board").profile.fields, { blackStretch: { inverted: true } });
    const { corrected } = fileOf(owner, "report.json").checklist.results.find(
      ({ id }) => id === "black-stretch",
    );
    assert.deepEqual(corrected, ["It works the other way round"]);
  });

  it("does not light the tube past a vital check that was skipped, and leaves the set off", async () => {
    const owner = having("m52779sp", [/Blanking.*Do this check/, "skip"], [/results: What now/, "later"]);
    assert.equal(await owner.run(), "stopped");
    assert.match(owner.told.at(-1), /safety rests on these.*Blanking/);
    assert.deepEqual([owner.titles.includes("First light"), owner.rig.set.supplyOn], [false, false]);
  });

  it("sets cut-off on the service line, and widens a limit that the picture needs", async () => {
    const owner = having(
      "m52779sp",
      [/Cut-off.*How will/, "cut-off"],
      [/Cut-off.*move/, { name: "cut-off-red", steps: 2 }],
      [/Geometry.*How will/, "eye"],
      [/Geometry.*move/, ...new Array(5).fill({ name: "v-size", steps: 4 })],
      [/Geometry.*right now/, "widen"],
    );
    assert.equal(await owner.run(), "finished");
    assert.deepEqual(
      [owner.rig.ask("get v-size").value, fileOf(owner, "profile.json").limits["v-size"]],
      [48, [16, 56]],
    );
    assert.ok(fileOf(owner, "backup.json").alignment.chip);
    assertUnharmed(owner.rig);
  });

  it("goes back a step, and takes up where it was left without switching on unasked", async () => {
    const owner = having(
      "m52779sp",
      [/Which tuner/, leave("back")],
      [/First light.*What do you see/, leave("stop")],
    );
    assert.deepEqual([await owner.run(), owner.rig.set.supplyOn], ["stopped", false]);
    assert.equal(owner.titles.filter((title) => title === "SECAM").length, 2);
    owner.titles = [];
    assert.equal(await owner.run(), "finished");
    assert.deepEqual(owner.titles.slice(0, 3), ["Connect the set", "Load the profile", "First light"]);
    for (const question of owner.startedAfter) assert.match(question, /hands clear/);
  });
});

describe("junglectl setup and report", () => {
  const cli = useCommandLine();
  const lines = (text) => `${text.split(",").join("\n")}\n`;

  it("asks on a terminal, keeps its progress, and takes nothing weighty from a number", () => {
    const first = cli.run("setup --sim", lines(",none,1,no,none,av,xray,none,1 2,none"));
    assert.match(first.stderr, /GPIO21.*SDA \(M52779SP: pin 14\)/);
    assert.match(readFileSync(cli.path("jungle-setup/wiring.html"), "utf8"), /none has been built[^]*<svg/);
    assert.equal(cli.json("board check jungle-setup/profile.json").protection.xray.pin, 35);
    const toStart = ",,connect,store,,check";
    const second = cli.run("setup --sim", lines(`${toStart},1,,quit`));
    assert.deepEqual([second.status, second.stderr.match(/Type one of these: on, later/g).length], [0, 2]);
    const rest = "store,,check,on,,skip,skip,av,skip,skip,risk,on,picture,done,eye,v-size +2,,done,done,";
    assert.equal(cli.json("setup --sim", lines(`connect,${rest}`)).finished, true);
    const { checklist, profile, doctor, turns, log, versions } = JSON.parse(
      readFileSync(cli.path(cli.json("report --sim").file), "utf8"),
    );
    assert.deepEqual(
      [
        checklist.results[0].verdict,
        profile.chip,
        doctor.findings.length > 3,
        turns.quiet.seconds,
        "entries" in log,
        Object.keys(versions),
      ],
      ["passed", "m52779sp", true, 2, true, ["junglectl", "firmware"]],
    );
  });

  it("names a damaged progress file, and leaves it alone", () => {
    cli.write("progress.json", '{"format": "jungle-setup", "version": 1, "answers": 3}');
    cli.refuses("setup --folder .", 2, /progress.json.*answers/);
  });
});

describe("a capture's first look", () => {
  const cli = useCommandLine();

  it("needs no set, also where the default port is turned off", () => {
    cli.json("align geometry --sim --chip la76850 --trace factory.vcd");
    assert.equal(cli.json("import factory.vcd --dry-run").bestChip, "la76850");
  });
});
