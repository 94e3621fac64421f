// The middle of the page: which view is shown, and the bars round it.

import { toggleMenu } from "../commands.js";
import { button, callout, iconButton } from "../controls.js";
import { byId, element, patch } from "../dom.js";
import { hasLayout, isSearching, openQuestions, totals } from "../job.js";
import { shownLine } from "../panels/parts.js";
import { act } from "../server.js";
import { changed, page, showDrawing, showView, state } from "../store.js";
import { counted } from "../units.js";
import { sentence, violationText } from "../words.js";
import { camera } from "./camera.js";
import { fitView, show } from "./canvas.js";
import { cutBar, cutFoot, cutView, loadProgram } from "./cut-view.js";
import { drawingBar, drawingView } from "./drawing-view.js";
import { ZOOM_STEP, listenOnStage, zoomBy } from "./gestures.js";
import { layoutBar, tray } from "./layout-bars.js";
import { layoutView } from "./layout-view.js";
import { arrangeTiles } from "./scene.js";
import { welcome } from "./welcome.js";

const VIEWS = {
  drawing: { name: "Drawing", view: drawingView, bar: drawingBar, foot: () => null },
  layout: { name: "Layout", view: layoutView, bar: layoutBar, foot: tray },
  cut: { name: "Cut", view: cutView, bar: cutBar, foot: cutFoot },
};

const KEYS = [
  ["N, Shift N", "Select the next or previous part"],
  ["Arrows", "Move it; with Shift, ten times as far"],
  ["R, Shift R", "Turn it a quarter, right or left"],
  ["T, Shift T", "Turn it 5°, right or left"],
  ["F", "Flip it"],
  ["P", "Pin or unpin it"],
  ["M", "Move it to the next sheet"],
  ["Delete", "Take it off"],
  ["+, −, 0", "Zoom in, out, or to fit"],
  ["Ctrl Z, Ctrl Y", "Undo, redo"],
  ["Ctrl Enter", "Nest or stop"],
  ["Ctrl O, Ctrl S", "Add files, save the job"],
];

/** What the camera was last pointed at. Anything else is fitted anew. */
let subject = "";

export function startStage() {
  const viewport = byId("viewport");
  new ResizeObserver(() => {
    Object.assign(camera, { width: viewport.clientWidth, height: viewport.clientHeight });
    changed("stage");
  }).observe(viewport);
  listenOnStage();
}

export function renderStage() {
  const isEmpty = state.job.lines.length === 0;
  const { view, bar, foot, name } = VIEWS[page.view];
  const shown =
    page.view === "drawing" ? `drawing ${shownLine()?.id} ${shownLine()?.options.unit}` : `${page.view} ${hasLayout()}`;
  if (shown !== subject) camera.isFitting = true;
  subject = shown;
  arrangeTiles();
  if (page.view === "cut") void loadProgram();
  byId("stage").classList.toggle("is-empty", isEmpty);
  byId("viewport").setAttribute("aria-label", name);
  patch(byId("stage-head"), !isEmpty && head());
  patch(byId("banners"), banners());
  patch(byId("stage-float"), isEmpty ? welcome() : bar());
  patch(byId("stage-foot"), !isEmpty && foot());
  show(isEmpty ? null : view);
}

function head() {
  const counts = { drawing: openQuestions(), layout: 0, cut: page.review?.warnings.length ?? 0 };
  const tab = (/** @type {keyof typeof VIEWS} */ key) =>
    element(
      "button.tab",
      { type: "button", "aria-pressed": String(page.view === key), onclick: () => showView(key) },
      VIEWS[key].name,
      counts[key] > 0 && [" ", element("span.badge.is-caution", {}, counts[key])],
    );
  const startOver = () => act("stage", { action: "clear-layout" });
  const keys = () =>
    element(
      "dl.menu.keys",
      {},
      KEYS.map(([key, use]) => [element("dt", {}, key), element("dd", {}, use)]),
    );
  return [
    element("div.tabs", { role: "group", "aria-label": "View" }, tab("drawing"), tab("layout"), tab("cut")),
    element("span.activity", { role: "status" }, page.activity),
    page.view === "layout" &&
      hasLayout() &&
      !isSearching() &&
      button("Clear layout", startOver, {
        style: "plain small",
        "data-key": "clear",
        title: "Take off every part, so that the next nest starts afresh",
      }),
    iconButton("subtract", "Zoom out", () => zoomBy(1 / ZOOM_STEP)),
    iconButton("add", "Zoom in", () => zoomBy(ZOOM_STEP)),
    iconButton("fit", "Fit", fitView),
    element(
      "div.menu-holder",
      { "data-key": "keys" },
      iconButton("keys", "Keys", () => toggleMenu("keys"), {
        id: "keys-button",
        "aria-expanded": String(page.menu === "keys"),
      }),
      page.menu === "keys" && keys(),
    ),
  ];
}

function banners() {
  if (page.isOffline) {
    return callout(
      "fault",
      element(
        "p",
        {},
        "snugnest has stopped, so nothing here can be changed or saved. Start it again, and open the address that it prints.",
      ),
    );
  }
  /** @type {Set<string>} */
  const faults = new Set();
  /** @type {Set<string>} */
  const cautions = new Set();
  for (const { material, fault, warnings } of state.job.materialJobs) {
    const isOfAll = state.job.materialJobs.every((other) => other.fault === fault);
    const text = fault?.replace(/^--[a-z-]+: /, "");
    if (text) faults.add(material === null || isOfAll ? text : `${material}: ${text}`);
    for (const warning of warnings) cautions.add(warning);
  }
  for (const fault of [state.searchFault, page.faults.get("stage")]) {
    if (fault) faults.add(fault);
  }
  const violation = state.layouts.flatMap((layout) => layout?.violations.slice(0, 1) ?? []).at(0);
  if (violation && page.view !== "drawing") {
    faults.add(
      `This layout no longer suits the job in ${counted(totals().violations, "place")}: ${violationText(violation)}. Nest again, or move the hatched parts`,
    );
  }
  const asking = state.job.lines.find((line) => line.reading.doubts.length > 0);
  return [
    [...faults].map((fault) => callout("fault", element("p", {}, sentence(fault)))),
    asking &&
      page.view !== "drawing" &&
      callout(
        "caution",
        element(
          "p",
          {},
          `${counted(openQuestions(), "question")} about what to cut ${openQuestions() === 1 ? "is" : "are"} still open.`,
        ),
        button("Show", () => showDrawing(asking.id), { style: "small" }),
      ),
    [...cautions]
      .filter((caution) => !page.folds.get(caution))
      .map((caution) => {
        const dismiss = () => {
          page.folds.set(caution, true);
          changed();
        };
        return callout("note", element("p", {}, sentence(caution)), iconButton("close", "Dismiss", dismiss));
      }),
  ];
}
