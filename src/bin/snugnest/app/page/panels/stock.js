// The sheets, rolls and hides, in a group for each material.

import { button, faultAt, iconButton, input } from "../controls.js";
import { element } from "../dom.js";
import { chooseStock } from "../files.js";
import { edit } from "../server.js";
import { page, state } from "../store.js";
import { lengthText, sizeText, unit, withUnit } from "../units.js";
import { fileName } from "../words.js";
import { stockThumbnail } from "./thumbnail.js";

export function stockPanel() {
  const { materialNames, materialJobs, stock } = state.job;
  const hasOwn = (/** @type {string | null} */ material) => stock.some((line) => line.material === material);
  // The general stock is beside the point once every part's material has its own.
  const needsGeneral =
    materialJobs.length === 0 || materialJobs.some(({ material }) => material === null || !hasOwn(material));
  const groups = [...(needsGeneral ? [null] : []), ...materialNames];
  const isPlain = materialNames.length === 0;
  return [
    element("div.panel-head", {}, element("h2", { id: "stock-heading" }, "Stock"), isPlain && addButtons(null)),
    element(
      "div.panel-body",
      {},
      faultAt("stock"),
      groups.map((material) => group(material, isPlain)),
    ),
  ];
}

/** @param {string | null} material */
function addButtons(material) {
  const add = (/** @type {boolean} */ roll) => () => {
    page.view = "layout";
    return edit("stock", { kind: "add-stock", material, roll });
  };
  const looks = (/** @type {string} */ what) => {
    const label = `Add ${what}${material === null ? "" : ` for ${material}`}`;
    return { icon: /** @type {const} */ ("add"), style: "plain small", "aria-label": label, title: label };
  };
  return [
    button("Sheet", add(false), looks("a sheet")),
    button("Roll", add(true), looks("a roll")),
    button("Offcut or hide", () => chooseStock(material), looks("an offcut or hide from a drawing")),
  ];
}

/**
 * @param {string | null} material
 * @param {boolean} isOnly
 */
function group(material, isOnly) {
  const lines = state.job.stock.filter((line) => line.material === material);
  const hasGeneral = material !== null && state.job.stock.some((line) => line.material === null);
  return element(
    "div.stock-group",
    { "data-key": `stock:${material ?? ""}`, "data-material": material },
    !isOnly &&
      element(
        "div.stock-head",
        {},
        element("h3", { title: material }, material ?? "Any material"),
        addButtons(material),
      ),
    lines.length === 0 &&
      element("p.hint", {}, hasGeneral ? "Nested on the stock for any material." : "Add something to nest on."),
    lines.map(stockRow),
  );
}

/** @param {StockLine} line */
function stockRow({ id, shape, count, cost, view }) {
  const keyOf = (/** @type {string} */ name) => `stock:${id}:${name}`;
  /** @type {(name: string, caption: string, label: string, value: string, placeholder?: string) => Element} */
  const field = (name, caption, label, value, placeholder) => {
    const commit = (/** @type {string} */ text) => {
      const isLength = name === "length" || name === "width";
      return edit(keyOf(name), { kind: "stock", stock: id, name, value: isLength ? withUnit(text) : text });
    };
    return element(
      "label.field",
      { class: name, "data-key": name },
      element("span", {}, caption),
      input({ key: keyOf(name), label, value, placeholder, commit }),
    );
  };
  const fields = [];
  if (shape.kind === "sheet") {
    fields.push(field("length", `Length, ${unit()}`, `Sheet length, ${unit()}`, lengthText(shape.length)));
    fields.push(field("width", `Width, ${unit()}`, `Sheet width, ${unit()}`, lengthText(shape.width)));
  } else if (shape.kind === "roll") {
    fields.push(field("width", `Roll width, ${unit()}`, `Roll width, ${unit()}`, lengthText(shape.width)));
  } else {
    const names = [
      element("span.name", {}, fileName(shape.file)),
      element("span.detail", {}, sizeText([view.length ?? 0, view.width])),
    ];
    fields.push(stockThumbnail(view), element("span.names", {}, names));
  }
  if (shape.kind !== "roll")
    fields.push(field("count", "Count", "Count in supply", String(count ?? ""), shape.kind === "sheet" ? "any" : "1"));
  const costCaption = shape.kind === "roll" ? "Cost per metre" : "Cost";
  fields.push(field("cost", costCaption, costCaption, String(cost ?? ""), "–"));
  return element(
    "div.stock",
    { "data-key": keyOf(""), class: `is-${shape.kind}` },
    element(
      "div.stock-fields",
      {},
      fields,
      iconButton("close", `Remove ${view.name}`, () => edit("stock", { kind: "remove-stock", stock: id })),
    ),
    ["length", "width", "count", "cost"].map((name) => faultAt(keyOf(name))),
  );
}
