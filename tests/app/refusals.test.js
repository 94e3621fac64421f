// Bad input, and requests that the page would never make. Each goes to the app under test and nowhere else.

import assert from "node:assert/strict";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { after, test } from "node:test";
import { ROOT, launchBrowser, plate, sample, svg, until, withUser } from "./support.js";

const browser = await launchBrowser();
after(() => browser.close());

/** Sends the path as it is, which `fetch` would tidy. */
function send(app, target, { body, headers = {} } = {}) {
  const { port } = new URL(app.address);
  return new Promise((resolve, reject) => {
    const request = http.request({
      host: "127.0.0.1",
      port,
      path: target,
      method: body === undefined ? "GET" : "POST",
      headers,
      agent: false,
    });
    request.on("error", reject).on("response", async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, text });
    });
    request.end(body);
  });
}

test(
  "a request without the token, or with a foreign Host or Origin, is refused",
  withUser(browser, async ({ app }) => {
    const { pathname: base, port, origin } = new URL(app.address);
    const status = async (target, options) => (await send(app, target, options)).status;
    const body = JSON.stringify({ action: "edit", edit: { kind: "rename", name: "changed" } });
    for (const start of ["/", "//", `/${"0".repeat(32)}/`, `${base.slice(0, -2)}/`, `${base.slice(0, -1)}0/`]) {
      for (const rest of ["", "main.js", "api/state?since=0"])
        assert.equal(await status(start + rest), 403, start + rest);
      assert.equal(await status(`${start}api/act`, { body }), 403);
    }
    const hosts = [`other.invalid:${port}`, `127.0.0.1.other.invalid:${port}`, "127.0.0.1", "127.0.0.1:1"];
    const origins = ["http://other.invalid", "null", "http://127.0.0.1:1", `${origin}.other.invalid`];
    for (const headers of [...hosts.map((Host) => ({ Host })), ...origins.map((Origin) => ({ Origin }))]) {
      assert.equal(await status(base, { headers }), 403, JSON.stringify(headers));
      assert.equal(await status(`${base}api/act`, { headers, body }), 403, JSON.stringify(headers));
    }
    assert.equal((await app.state()).job.name, "");

    assert.equal(await status(`${base}api/act`, { headers: { Origin: origin }, body }), 200);
    assert.equal((await app.state()).job.name, "changed");
    const policy = (await send(app, base)).headers["content-security-policy"];
    assert.match(policy, /default-src 'none'; script-src 'self';/);
    assert.doesNotMatch(policy, /unsafe/);
  }),
);

test(
  "no request, job file or cut list reaches a file outside the job",
  withUser(browser, async (user) => {
    const { app } = user;
    const base = new URL(app.address).pathname;
    const outside = path.join(app.folder, "outside.svg");
    fs.writeFileSync(outside, plate(50, 50));
    const climbing = `${"../".repeat(12)}${outside.slice(1)}`;
    const act = (action) => send(app, `${base}api/act`, { body: JSON.stringify(action) });
    for (const name of [outside, climbing, "..", "a/../../b.svg", "..\\b.svg", "C:b.svg", ""]) {
      assert.equal(
        (await send(app, `${base}api/upload?name=${encodeURIComponent(name)}`, { body: "lost" })).status,
        400,
        name,
      );
      assert.equal((await act({ action: "open", names: [name] })).status, 400, name);
      assert.equal((await act({ action: "open-stock", name })).status, 400, name);
    }
    assert.equal((await send(app, base + climbing)).status, 404);
    assert.equal(fs.readFileSync(outside, "utf8"), plate(50, 50));

    const profile = path.join(ROOT, "src/toolpath/machine/plasma.toml");
    const refusal = async (edit) => JSON.parse((await act({ action: "edit", edit })).text).error;
    assert.match(await refusal({ kind: "setting", name: "machine", values: [profile] }), /there is no machine/);
    assert.match(await refusal({ kind: "setting", name: "input", values: [outside] }), /there is no setting/);
    const files = [
      ["job.toml", `input = ["${outside}"]`],
      ["job.toml", `sheet = "${climbing}"`],
      ["job.toml", `machine = "${profile}"`],
      ["list.csv", `file,quantity\n${climbing},1\n`],
    ];
    for (const file of files) {
      await user.drop([file]);
      assert.match((await user.alerts()).join(), /leads outside the job's own files/, file[1]);
    }
    assert.deepEqual((await app.state()).job.lines, []);
  }),
);

test(
  "names stay text",
  withUser(browser, async (user) => {
    const name = "<img src=x onerror=alert(1)>";
    await user.drop([
      [`${name}.svg`, plate(700, 30)],
      ["list.csv", `name,length,width,qty,material\n${name},50,50,1,${name}\nconstructor,20,20,1,__proto__\n`],
    ]);
    await user.type("Name of the job", name);
    await user.nest(0);
    await user.page.locator("#viewport").focus();
    await user.keys("n");
    await user.page.locator("#parts").getByText(`${name}.svg`).waitFor();
    await user.page.getByRole("group", { name: "Selected part" }).getByText(name).waitFor();
    assert.equal(await user.page.locator("#stock h3", { hasText: name }).count(), 1);
    assert.deepEqual(
      await user.page.locator("img").evaluateAll((images) => images.map((image) => image.getAttribute("src"))),
      ["icon.svg"],
    );
    assert.doesNotMatch(path.basename(await user.download("Report")), /[<>=]/);
  }),
);

test(
  "bad files get a message each, and the rest of the job stays",
  withUser(browser, async (user) => {
    await user.drop([["good.svg", plate(80, 50)]]);
    await user.nest(0);
    const before = await user.placements();
    const cutShort = fs.readFileSync(sample("kit.dxf")).subarray(0, 300);
    const bad = [
      ["photo.png", fs.readFileSync(path.join(ROOT, "docs/images/app.png"))],
      ["short.dxf", cutShort],
      ["empty.svg", ""],
      ["job.zip", "PK"],
      ["other.json", "{}"],
    ];
    await user.drop([...bad, ["also good.svg", plate(30, 30)]]);
    const alerts = await user.alerts();
    for (const [name] of bad)
      assert.equal(alerts.filter((alert) => alert.includes(name)).length, 1, `${name} in ${alerts}`);
    assert.doesNotMatch(alerts.join(), /snugnest-app-/);
    assert.deepEqual([await user.placements(), await user.figure("placed")], [before, "1 of 2"]);

    const { maxUploadBytes } = await (await fetch(`${user.app.address}api/setup`)).json();
    const huge = path.join(user.app.folder, "huge.dxf");
    fs.writeFileSync(huge, "");
    fs.truncateSync(huge, maxUploadBytes + 1);
    const [chooser] = await Promise.all([user.page.waitForEvent("filechooser"), user.press("Add files")]);
    await chooser.setFiles(huge);
    await user.page.getByText("huge.dxf: the file is over the limit of 128 MB").waitFor();
    const upload = `${new URL(user.app.address).pathname}api/upload?name=huge.dxf`;
    assert.equal(
      (await send(user.app, upload, { body: "", headers: { "Content-Length": maxUploadBytes + 1 } })).status,
      413,
    );

    await user.drop([["open.svg", svg('<path d="M0 0L50 0L50 50"/>')]]);
    await user.page.locator(".card", { hasText: "open.svg" }).getByText("it has no parts").waitFor();
    await user.nest(0.1);
    assert.equal(await user.figure("placed"), "2 of 2");
  }),
);

test(
  "an impossible number is refused beside its field, and a part that fits no sheet says so",
  withUser(browser, async (user) => {
    await user.drop([
      ["lid.svg", plate(80, 50)],
      ["beam.svg", plate(900, 50)],
    ]);
    const { job } = await user.app.state();
    const cases = [
      ["Gap between parts", "-3"],
      ["Kerf", "wide"],
      ["Search time", "1e99"],
      ["Quantity of lid.svg", "2.5"],
      ["Quantity of lid.svg", "9000000"],
      ["Sheet length, mm", "0"],
      ["Sheet width, mm", "NaN"],
      ["Count in supply", "-1"],
      ["Cost", "-5"],
    ];
    for (const [label, text] of cases) {
      await user.type(label, text);
      const field = user.field(label);
      assert.equal(await field.getAttribute("aria-invalid"), "true", `${label} ${text}`);
      const message = await user.page.locator(`[id="${await field.getAttribute("aria-describedby")}"]`).textContent();
      assert.doesNotMatch(message, /--[a-z]|job\.toml/);
      assert.deepEqual((await user.app.state()).job, job);
    }
    await user.nest(0.1);
    assert.deepEqual(
      [await user.alerts(), await user.field("Kerf").inputValue(), await user.figure("placed")],
      [[], "", "1 of 2"],
    );
    assert.match(await user.page.getByRole("group", { name: "Not placed" }).textContent(), /1 × beam.*fit/);
  }),
);

test(
  "a stopped server is told, and the page keeps what it shows",
  withUser(browser, async (user) => {
    await user.drop([["lid.svg", plate(80, 50)]]);
    await user.nest(0);
    assert.equal(await user.app.stop(), 0);
    await until("the page says so", async () => /snugnest has stopped/.test((await user.alerts()).join()));
    await user.type("Kerf", "0.1");
    assert.match((await user.alerts()).join(), /does not answer/);
    assert.equal(await user.figure("placed"), "1 of 1");
    // The browser itself logs each request that fails.
    user.complaints = user.complaints.filter((complaint) => !complaint.includes("net::ERR_"));
  }),
);
