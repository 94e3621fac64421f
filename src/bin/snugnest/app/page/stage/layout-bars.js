// The controls for the selected copy, and the tray of copies that are not placed.

import { button, faultAt, iconButton, input, select } from "../controls.js";
import { byId, element } from "../dom.js";
import { icon } from "../icons.js";
import { hasLayout, isSearching, partsOf, totals } from "../job.js";
import { partThumbnail } from "../panels/thumbnail.js";
import { changed, page, state } from "../store.js";
import { INCH, counted, lengthText, rounded } from "../units.js";
import { sentence } from "../words.js";
import { toStage } from "./camera.js";
import { pixelOf } from "./canvas.js";
import { drag, pickUp } from "./drag.js";
import { PLACE, flip, moveToSheet, place, repose, takeOff, togglePin, turn } from "./editing.js";
import { canEdit, startPress } from "./gestures.js";
import { selection, tiles } from "./scene.js";

/** The tray shows no more kinds of part than this. */
const MAX_IN_TRAY = 50;

export function layoutBar() {
  if (drag && !drag.isDropped) {
    const bin = drag.turnGrip === null && element("span.bin", { id: "bin" }, icon("bin"), "Drop here to take it off");
    return element("div.bar.wide", { "data-key": "drag" }, element("span", { id: "verdict" }), bin);
  }
  const selected = selection();
  if (selected && !isSearching()) return [faultAt(PLACE), selectionBar(selected)];
  let hint = "Press Nest to lay the parts out.";
  if (isSearching()) hint = "Searching for a tighter layout. Stop keeps the best so far.";
  else if (hasLayout())
    hint = `Drag a part to move it, or click it to turn or pin it.${tiles.length > 1 ? " Double-click a sheet to see it large." : ""}`;
  return [faultAt(PLACE), element("p.stage-hint", { "data-key": "hint" }, hint)];
}

/** @param {import("./editing.js").Selected} selected */
function selectionBar({ slot, pose, isPinned }) {
  const { name } = partsOf(slot.material)[slot.part];
  /** @type {(label: string, caption: string, value: string, changeOf: (number: number, pose: Pose) => Partial<Pose>) => Element} */
  const field = (label, caption, value, changeOf) => {
    const key = `pose:${label}`;
    const commit = async (/** @type {string} */ text) => {
      const number = Number(text.replace(",", "."));
      if (text.trim() !== "" && Number.isFinite(number)) await repose((present) => changeOf(number, present));
      else page.faults.set(PLACE, `'${text}' is not a number`);
      page.typed.delete(key);
      changed("stage");
    };
    return element("label.pose", {}, caption, input({ key, label, value, commit }));
  };
  const scale = state.inches ? INCH : 1;
  const shown = (/** @type {number} */ length) => rounded(Number(lengthText(length)), state.inches ? 3 : 1);
  const sheetCount = state.layouts[slot.material]?.sheets.length ?? 0;
  /** @type {[string, string][]} */
  const sheets = tiles
    .filter((tile) => tile.material === slot.material)
    .map(({ sheet }) => [String(sheet), `Sheet ${sheet + 1}`]);
  const toSheet = (/** @type {string} */ sheet) => {
    page.typed.delete("pose:sheet");
    return moveToSheet(Number(sheet));
  };
  const isOnRoll = state.job.materialJobs[slot.material].stock[0].length === null;
  return element(
    "div.bar",
    { role: "group", "aria-label": "Selected part", "data-key": "selection" },
    element("span.name", { title: name }, name),
    field("X of its middle", "X", shown(pose.at[0]), (x, { at }) => ({ at: [x * scale, at[1]] })),
    field("Y of its middle", "Y", shown(pose.at[1]), (y, { at }) => ({ at: [at[0], y * scale] })),
    field("Angle", "∠", rounded(pose.rotation, 1), (rotation) => ({ rotation })),
    element(
      "span.tools",
      {},
      iconButton("turnLeft", "Turn left", () => turn(90)),
      iconButton("turnRight", "Turn right", () => turn(-90)),
      iconButton("flip", "Flip", flip),
      iconButton("pin", "Pin", togglePin, {
        "aria-pressed": String(isPinned),
        title: "Pin it, so that nesting leaves it here",
      }),
      iconButton("bin", "Take off", () => takeOff().then(() => byId("viewport").focus())),
    ),
    !isOnRoll &&
      select({ key: "pose:sheet", label: "On sheet", value: String(slot.sheet), commit: toSheet }, [
        ...sheets,
        [String(sheetCount), "New sheet"],
      ]),
  );
}

export function tray() {
  const { unplaced } = totals();
  if (unplaced.length === 0) return null;
  const count = unplaced.reduce((sum, copies) => sum + copies.count, 0);
  return element(
    "div.foot",
    { role: "group", "aria-label": "Not placed", "data-key": "tray" },
    element(
      "div.foot-head",
      {},
      element("strong", {}, `${counted(count, "part")} not placed`),
      element("span.detail", {}, "Drag one onto a sheet, or nest again."),
    ),
    element("ul.tray", {}, unplaced.slice(0, MAX_IN_TRAY).map(trayItem)),
  );
}

/** @param {ReturnType<typeof totals>["unplaced"][number]} copies */
function trayItem({ material, part, count, reason }) {
  const { view, colour, name } = partsOf(material)[part];
  /** @type {(at: Point) => Pose} */
  const poseAt = (at) => ({ part, at, rotation: 0, mirrored: false });
  const onpointerdown = (/** @type {PointerEvent} */ event) => {
    const pointer = toStage(pixelOf(event));
    if (event.button === 0 && canEdit())
      startPress(event, () => pickUp(material, null, poseAt(pointer), pointer, false));
  };
  const placeAnywhere = async () => {
    if ((await place(material, null, null, poseAt([0, 0]))) !== null) byId("viewport").focus();
  };
  return element(
    "li",
    { "data-key": `${material}:${part}`, onpointerdown },
    partThumbnail(view, colour),
    element(
      "span.names",
      {},
      element("span.name", {}, `${count} × ${name}`),
      reason && element("span.reason", {}, sentence(reason)),
    ),
    button("Place", placeAnywhere, { style: "small", "aria-label": `Place ${name}`, disabled: isSearching() }),
  );
}
