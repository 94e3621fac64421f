// Whole jobs, from dropped files to downloads.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import {
  BINARY,
  User,
  assertSameFiles,
  launchBrowser,
  plate,
  sample,
  startApp,
  until,
  unzip,
  withUser,
  writeByCommand,
} from "./support.js";

const browser = await launchBrowser();
after(() => browser.close());

const SCORED = path.join(import.meta.dirname, "drawings/red-cut-blue-score.svg");

test(
  "a drawing with a question becomes the DXF and G-code that the command writes",
  withUser(browser, async (user) => {
    const { page } = user;
    await page.getByText("Drop your drawings here").waitFor();
    await user.drop([SCORED]);
    const question = page.getByRole("group", { name: "Question" });
    assert.match(await question.textContent(), /blue line/);
    await user.press("Mark", question);
    assert.equal(await question.count(), 0);

    await user.type("Quantity of red-cut-blue-score.svg", "3");
    await user.type("Sheet length, mm", "400");
    await user.type("Sheet width, mm", "250");
    await user.type("Kerf", "0.2");
    await user.nest();
    assert.deepEqual([await user.figure("placed"), await user.figure("sheets")], ["6 of 6", "1"]);
    // Three squares of 100 and three of 30, with no holes.
    assert.equal(await user.figure("utilisation"), "32.7%");

    const files = [await user.download("DXF"), await user.download("G-code")];
    const folder = writeByCommand(await user.saveJob(), ...files.map((file) => path.basename(file)));
    for (const file of files) {
      assertSameFiles(file, path.join(folder, path.basename(file)));
      // .ci/checks/app.sh gives these to readers that we did not write.
      if (process.env.SNUGNEST_DOWNLOADS)
        fs.copyFileSync(file, path.join(process.env.SNUGNEST_DOWNLOADS, `nest${path.extname(file)}`));
    }
  }),
);

test(
  "a colour can be switched back and forth, and the parts follow",
  withUser(browser, async (user) => {
    await user.drop([SCORED]);
    const blue = user.page.getByRole("group", { name: /#0000ff/ });
    const largest = async () => (await user.app.state()).job.lines[0].reading.parts.find((part) => part.size[0] > 99);
    for (const [operation, contours, marks] of [
      ["Ignore", 1, 0],
      ["Mark", 1, 2],
      ["Ignore", 1, 0],
    ]) {
      await user.press(operation, blue);
      assert.deepEqual(
        [(await largest()).contours.length, (await largest()).marks.length],
        [contours, marks],
        operation,
      );
    }
    await user.press("Cut", blue);
    assert.equal((await largest()).contours.length, 2);
  }),
);

test(
  "single parts of a drawing have their own quantity and material, also in the saved job",
  withUser(browser, async (user) => {
    await user.drop([SCORED]);
    await user.press("Mark", user.page.getByRole("group", { name: "Question" }));
    await user.type("Quantity of red-cut-blue-score.svg", "2");
    await user.type("Copies of red-cut-blue-score-2 in a set", "5");
    await user.press("Options of red-cut-blue-score-1");
    await user.type("Material", "Oak");
    await user.nest();
    assert.deepEqual([await user.figure("placed"), await user.figure("sheets")], ["12 of 12", "2"]);
    const folder = writeByCommand(await user.saveJob(), "again.json");
    const count = (name) => JSON.parse(fs.readFileSync(path.join(folder, name))).sheets[0].placements.length;
    assert.deepEqual([count("again-oak.json"), count("again-other.json")], [2, 10]);
  }),
);

test(
  "a quantity in a drawing's name does not multiply the saved job, and fill takes the room that is left",
  withUser(browser, async (user) => {
    await user.drop([
      ["lid_x3.svg", plate(290, 390)],
      ["tile.svg", plate(140, 190)],
    ]);
    await user.type("Quantity of tile.svg", "fill");
    await user.nest();
    assert.deepEqual([await user.figure("placed"), await user.figure("sheets")], ["5 of 5", "1"]);
    const saved = await user.saveJob();
    writeByCommand(saved, "again.json");
    await user.press("New job");
    await user.drop([saved]);
    assert.deepEqual(
      [await user.figure("placed"), await user.field("Quantity of tile.svg").inputValue()],
      ["5 of 5", "fill"],
    );
  }),
);

test(
  "garments go on a roll, by size and along their grain",
  withUser(browser, async (user) => {
    await user.drop([sample("shirt.dxf")]);
    await user.type("Garments of size S", "0");
    await user.type("Garments of size L", "0");
    await user.press("Add a roll");
    await user.type("Roll width, mm", "1.4m");
    await user.nest();
    assert.equal(await user.figure("placed"), "16 of 16");
    assert.match(await user.figure("roll"), /^1\.\d+ m$/);

    // A quarter turn would put it across the grain, so it turns by half.
    const [[before]] = await user.placements();
    await user.page.locator("#viewport").focus();
    await user.keys("n", "r");
    const [[turned]] = await user.placements();
    assert.equal(Math.abs(turned[3] - before[3]), 180);

    const plot = await user.download("HPGL");
    assertSameFiles(plot, path.join(writeByCommand(await user.saveJob(), "marker.plt"), "marker.plt"));
  }),
);

test(
  "parts go on a hide with flaws",
  withUser(browser, async (user) => {
    await user.drop([sample("wallet.svg")]);
    await user.press("Remove 600x400");
    assert.match((await user.alerts()).join(), /no stock to nest on/);
    await user.drop([sample("hide.svg")], "#stock");
    const [{ view }] = (await user.app.state()).job.stock;
    assert.deepEqual([view.defects.length, view.zones.length], [4, 4]);
    await user.nest();
    assert.match(await user.figure("placed"), /^(\d+) of \1$/);
    const drawing = await user.download("SVG");
    assertSameFiles(
      drawing,
      path.join(writeByCommand(await user.saveJob(), path.basename(drawing)), path.basename(drawing)),
    );
  }),
);

test(
  "a cut list of two materials is nested on the stock of each, and opens again once saved",
  withUser(browser, async (user) => {
    const list =
      "name,file,length,width,qty,material\nSide,,720,560,4,Birch\nShelf,,760,300,2,Birch\nKnob,knob.svg,,,6,Oak\n";
    await user.drop([["cabinet.csv", list]]);
    assert.match((await user.alerts()).join(), /cabinet\.csv, line 4.*there is no file 'knob\.svg'/);
    await user.drop([["knob.svg", plate(40, 40)]]);
    assert.deepEqual(await user.alerts(), []);
    await user.press("Add a sheet for Birch");
    const birch = user.page.locator('[data-material="Birch"]');
    await user.type(birch.getByLabel("Sheet length, mm"), "8ft");
    await user.type(birch.getByLabel("Sheet width, mm"), "4ft");
    await user.type(birch.getByLabel("Cost"), "62.5");
    await user.choose("Settings for", "Birch");
    await user.type("Gap between parts", "8");
    await user.choose("Settings for", "All materials");
    await user.nest(0.6);
    assert.deepEqual([await user.figure("placed"), await user.figure("sheets")], ["12 of 12", "2"]);
    await until("the cost is shown", async () => (await user.figure("cost")) === "62.50");

    const all = unzip(await user.download("Everything"));
    const saved = await user.saveJob();
    const folder = writeByCommand(saved, "cabinet.dxf", "cabinet.nc");
    for (const name of ["cabinet-birch.dxf", "cabinet-oak.dxf", "cabinet-birch.nc", "cabinet-oak.nc"]) {
      assertSameFiles(path.join(all, name), path.join(folder, name));
    }

    const before = await user.app.state();
    await user.press("New job");
    await user.page.getByText("Drop your drawings here").waitFor();
    await user.drop([saved]);
    const again = await user.app.state();
    assert.deepEqual(
      again.layouts.map((layout) => layout.sheets),
      before.layouts.map((layout) => layout.sheets),
    );
    assert.deepEqual(
      [again.job.name, again.job.settings, again.job.materials],
      [before.job.name, before.job.settings, before.job.materials],
    );
    assert.equal(await user.page.locator(".callout:not(#banners *)").count(), 0);

    const workshop = path.join(user.app.folder, "workshop");
    fs.mkdirSync(path.join(workshop, "inbox"), { recursive: true });
    fs.writeFileSync(path.join(workshop, "workshop.toml"), "settle = 0\noutput = ['dxf']\n");
    fs.copyFileSync(saved, path.join(workshop, "inbox/cabinet.zip"));
    execFileSync(BINARY, ["batch", workshop], { stdio: "pipe" });
    assert.equal(
      fs.readdirSync(path.join(workshop, "done"), { recursive: true }).filter((name) => name.endsWith(".dxf")).length,
      2,
    );
  }),
);

test(
  "a reload in mid-search loses nothing, and Stop keeps the best layout",
  withUser(browser, async (user) => {
    await user.drop([sample("bracket.dxf")]);
    await user.type("Quantity of bracket.dxf", "9");
    await user.type("Search time", "600");
    await user.press("Nest");
    await until("a layout shows", async () => (await user.figure("placed")) === "9 of 9");
    await user.page.reload();
    await user.button("Stop").waitFor();
    assert.deepEqual(
      [await user.figure("placed"), await user.field("Quantity of bracket.dxf").inputValue()],
      ["9 of 9", "9"],
    );
    const shown = (await user.app.state()).layouts[0].sheets.at(-1).usedLength;
    await user.press("Stop");
    assert((await user.app.state()).layouts[0].sheets.at(-1).usedLength <= shown + 0.01);
    assert.match(await user.download("Report"), /\.html$/);
  }),
);

test(
  "each example nests whole",
  withUser(browser, async (user) => {
    for (const name of [/Laser-cut kit/, /Shirts/, /Wallets/]) {
      await user.press(name);
      await until("it is all placed", async () => /^(\d+) of \1$/.test(await user.figure("placed")));
      assert.deepEqual(await user.alerts(), []);
      await user.press("New job");
    }
  }),
);

test(
  "inches, stock, settings and a machine are remembered in the next run",
  withUser(browser, async (user) => {
    await user.press("inch");
    await user.type("Gap between parts", "1/8");
    await user.type("Sheet length, in", "24");
    const profile = execFileSync(BINARY, ["machine", "grbl-router"]);
    const [chooser] = await Promise.all([
      user.page.waitForEvent("filechooser"),
      user.choose("Machine", "Load a profile…"),
    ]);
    await chooser.setFiles({ name: "Big Blue.toml", mimeType: "text/plain", buffer: profile });
    await until("it is chosen", async () => (await user.field("Machine").inputValue()) === "Big Blue.toml");
    await user.press("Dark theme");

    const next = await startApp(user.app.folder, [sample("bracket.dxf")]);
    try {
      const again = await User.arrive(browser, next);
      const values = ["Gap between parts", "Sheet length, in", "Machine"].map((label) =>
        again.field(label).inputValue(),
      );
      assert.deepEqual(await Promise.all(values), ["0.125", "24", "Big Blue.toml"]);
      assert.equal(await again.page.locator("html").getAttribute("data-theme"), "dark");
      await again.nest(0);
      const program = await again.download("G-code");
      assertSameFiles(
        program,
        path.join(writeByCommand(await again.saveJob(), path.basename(program)), path.basename(program)),
      );
      await again.page.context().close();
    } finally {
      assert.equal(await next.stop(), 0);
    }
  }),
);
