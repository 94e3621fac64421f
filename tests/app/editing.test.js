// Arranging by hand, looking at the cut, and doing the job without a mouse.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import axe from "axe-core";
import { launchBrowser, plate, sample, until, withUser, writeByCommand } from "./support.js";

const browser = await launchBrowser();
after(() => browser.close());

/** Plates of 120 by 80 that keep straight, 2 apart on a sheet of 600 by 400. */
async function nestPlates(user, count) {
  await user.drop([["plate.svg", plate(120, 80)]]);
  await user.type("Quantity of plate.svg", String(count));
  await user.page.locator("#settings").getByLabel("Turning", { exact: true }).selectOption({ label: "None" });
  await user.nest(0.2);
}

/** Measured here, apart from the library. */
function assertApart(placements) {
  for (const [index, [, x, y]] of placements.entries()) {
    for (const [, otherX, otherY] of placements.slice(0, index)) {
      const gaps = [Math.abs(x - otherX) - 120, Math.abs(y - otherY) - 80];
      assert(
        Math.hypot(...gaps.map((gap) => Math.max(0, gap))) > 1.99,
        `plates at ${x}, ${y} and ${otherX}, ${otherY}`,
      );
    }
  }
}

/** The pixels of the overlay that are in the colour of a fault. */
function redPixels(user) {
  return user.page.evaluate(() => {
    const canvas = document.getElementById("overlay");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, at) => at % 4 === 0 && red > 160 && data[at + 1] < 80 && data[at + 3] > 128).length;
  });
}

test(
  "a part dragged onto another shows red, slides to a legal place, and stays there once pinned",
  withUser(browser, async (user) => {
    await nestPlates(user, 4);
    const [nested] = await user.placements();
    const pixels = await Promise.all(nested.map((_, index) => user.pixelOf(index)));
    assert.equal(await redPixels(user), 0);
    await user.carry(pixels[0], [pixels[2][0] + 50, pixels[2][1]]);
    await user.page.locator("#verdict", { hasText: "overlap" }).waitFor();
    assert((await redPixels(user)) > 500);
    await user.release();
    const [dropped] = await user.placements();
    assert.notDeepEqual(dropped[0], nested[0]);
    assert.deepEqual(dropped.slice(1), nested.slice(1));
    assertApart(dropped);
    assert.equal(await redPixels(user), 0);

    // Far out, where no search would leave it.
    await user.type("X of its middle", "480");
    await user.press("Pin");
    const [pinned] = await user.placements();
    assert.deepEqual([pinned[0][1], pinned[0][5]], [420, true]);
    await user.press("Nest again");
    await user.searchEnds();
    const [again] = await user.placements();
    assert.deepEqual(
      again.filter((placement) => placement[5]),
      [pinned[0]],
    );
    assertApart(again);

    await user.press("Undo");
    assert.deepEqual(await user.placements(), [pinned]);
    for (let step = 0; step < 3; step++) await user.keys("Control+z");
    assert.deepEqual(await user.placements(), [nested]);
    await user.press("Redo");
    assert.deepEqual(await user.placements(), [dropped]);
  }),
);

test(
  "a part is turned and flipped only as it allows, and goes to a new sheet, off, and back",
  withUser(browser, async (user) => {
    await nestPlates(user, 3);
    await user.page.mouse.click(...(await user.pixelOf(0)));
    await user.press("Turn left");
    assert.match((await user.alerts()).join(), /may not be turned/);
    await user.press("Flip");
    assert.match((await user.alerts()).join(), /may not be flipped/);
    await user.page.locator("#settings").getByLabel("Turning", { exact: true }).selectOption({ label: "Any angle" });
    await user.field("Parts may be flipped").click();
    await user.settle();
    await user.press("Flip");
    await user.press("Turn left");
    assert.deepEqual((await user.placements())[0][0].slice(3, 5), [90, true]);

    await user.choose("On sheet", "New sheet");
    const counts = async () => (await user.placements()).map((sheet) => sheet.length);
    assert.deepEqual(await counts(), [2, 1]);
    await user.carry(await user.pixelOf(0), await user.pixelOf(0, 1));
    await user.release();
    assert.deepEqual(await counts(), [1, 2]);

    const start = await user.pixelOf(0);
    await user.carry(start, [start[0] + 20, start[1]]);
    await user.page.locator("#bin").hover();
    await user.release();
    assert.deepEqual([await counts(), await user.figure("placed")], [[2], "2 of 3"]);
    const { x, y } = await user.page.locator(".tray .thumbnail").boundingBox();
    await user.carry([x + 10, y + 10], await user.pixelOf(0));
    await user.release();
    assert.deepEqual(await counts(), [3]);
    writeByCommand(await user.saveJob(), "checked.json");
  }),
);

test(
  "identical sheets show once, until one of them is changed",
  withUser(browser, async (user) => {
    await user.type("Sheet length, mm", "135");
    await user.type("Sheet width, mm", "95");
    await nestPlates(user, 5);
    const tiles = () =>
      user.page.evaluate(async () => (await import("./stage/scene.js")).tiles.map((tile) => tile.count));
    assert.deepEqual([await tiles(), await user.figure("sheets"), await user.figure("placed")], [[5], "5", "5 of 5"]);
    await user.page.locator("#viewport").focus();
    await user.keys("n", "ArrowRight");
    assert.deepEqual(await tiles(), [1, 4]);
  }),
);

test(
  "a layout that a setting has made invalid cannot be downloaded",
  withUser(browser, async (user) => {
    await nestPlates(user, 4);
    await user.type("Gap between parts", "10");
    assert.match((await user.alerts()).join(), /no longer suits the job/);
    await user.press("Download");
    assert(await user.button(/^DXF/).isDisabled());
    assert.match((await (await fetch(`${user.app.address}api/download?format=dxf`)).json()).error, /breaks the rules/);
    await user.keys("Escape");
    await user.press("Nest again");
    await user.searchEnds();
    assert.deepEqual(await user.alerts(), []);
    assert.match(await user.download("DXF"), /plate-nest\.dxf$/);
  }),
);

test(
  "the cut shows leads, tabs, travel and warnings, as far as the slider",
  withUser(browser, async (user) => {
    await user.press(/^Leads and tabs/);
    await user.type("Lead-in", "2");
    await user.type("Tabs per part", "2");
    await user.type("Kerf", "1");
    await user.type("Gap between parts", "");
    await user.drop([["pinhole.svg", plate(60, 40).replace("</svg>", '<circle cx="20" cy="20" r="0.4"/></svg>')]]);
    await nestPlates(user, 2);
    await user.press(/^Cut( \d+)?$/);
    await user.page.locator("#cut-facts", { hasText: "pierces" }).waitFor();
    assert.deepEqual(await user.page.locator("#stage-foot .key").allTextContents(), ["Travel", "Cut", "Lead", "Tab"]);
    await user.page
      .getByRole("group", { name: "Warnings" })
      .getByText(/pinhole/)
      .first()
      .waitFor();
    const inked = async (place) => {
      await user.field("Place in the program").fill(place);
      await user.settle();
      return user.page.evaluate(() => {
        const canvas = document.getElementById("overlay");
        return canvas
          .getContext("2d")
          .getImageData(0, 0, canvas.width, canvas.height)
          .data.filter((value, at) => at % 4 === 3 && value > 0).length;
      });
    };
    const [start, middle, end] = [await inked("0"), await inked("500"), await inked("1000")];
    assert(start < middle && middle < end, `${start}, ${middle}, ${end}`);
  }),
);

test(
  "the main job works by keyboard alone",
  withUser(browser, async (user) => {
    const { page } = user;
    const tabTo = async (target) => {
      for (let presses = 0; !(await target.evaluate((found) => found === document.activeElement)); presses++) {
        assert(presses < 100, `Tab never reaches ${target}`);
        await page.keyboard.press("Tab");
      }
    };
    const enter = async (label, text) => {
      await tabTo(user.field(label));
      await page.keyboard.type(text);
      await user.keys("Enter");
    };
    await tabTo(user.button("Add files"));
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.keyboard.press("Enter")]);
    await chooser.setFiles(path.join(import.meta.dirname, "drawings/red-cut-blue-score.svg"));
    await tabTo(user.button("Mark", page.getByRole("group", { name: "Question" })));
    await user.keys("Enter");
    await tabTo(user.field("Quantity of red-cut-blue-score.svg"));
    await user.keys("ArrowUp", "ArrowUp");
    await enter("Sheet length, mm", "500");
    await enter("Search time", "0.2");
    await user.keys("Control+Enter");
    await user.searchEnds();
    assert.equal(await user.figure("placed"), "6 of 6");

    await tabTo(page.locator("#viewport"));
    await user.keys("n", "m");
    const [, [moved]] = await user.placements();
    await user.keys("Shift+ArrowRight", "ArrowRight", "p");
    const [, [nudged]] = await user.placements();
    assert.deepEqual([Math.round(nudged[1] - moved[1]), nudged[5]], [11, true]);
    assert.match(await page.locator("#spoken").textContent(), /on sheet 2 .* pinned/);
    await user.keys("Delete");
    await tabTo(user.button(/^Place /));
    await user.keys("Enter");
    assert.deepEqual([await user.figure("placed"), await user.figure("sheets")], ["6 of 6", "1"]);

    await tabTo(user.button("Download"));
    await user.keys("Enter", "Tab");
    assert.match(fs.readFileSync(await user.saved(() => page.keyboard.press("Enter")), "utf8"), /LWPOLYLINE/);
  }),
);

test(
  "axe finds nothing serious, in either theme",
  withUser(browser, async (user) => {
    const { page } = user;
    await page.evaluate(axe.source);
    const check = async (scene) => {
      for (const colorScheme of ["light", "dark"]) {
        await page.emulateMedia({ colorScheme });
        await page.locator(`html[data-theme="${colorScheme}"]`).waitFor();
        await user.settle();
        const { violations } = await page.evaluate(() =>
          window.axe.run({ resultTypes: ["violations"], preload: false }),
        );
        const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
        assert.deepEqual(
          serious.map(
            ({ id, nodes }) =>
              `${scene}, ${colorScheme}: ${id} at ${nodes.map((node) => `${node.target} ${node.failureSummary}`)}`,
          ),
          [],
        );
      }
    };
    await check("empty");
    await user.drop([
      path.join(import.meta.dirname, "drawings/red-cut-blue-score.svg"),
      sample("shirt.dxf"),
      ["notes.txt", "no drawing"],
    ]);
    await user.type("Kerf", "wide");
    for (const name of [/^Speed and depth/, /^Search and precision/, /^Material and turning/, /^Unit and repairs/])
      await user.button(name).first().click();
    await check("reading");
    await user.nest(0);
    await page.locator("#viewport").focus();
    await user.keys("n");
    await user.press("Download");
    await check("layout");
    await user.press(/^Cut( \d+)?$/, page.locator("#stage-head"));
    await until("the cut is planned", async () => /pierce/.test(await page.locator("#cut-facts").textContent()));
    await user.press("Keys");
    await check("cut");
  }),
);
