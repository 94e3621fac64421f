// Files in and out: dropping, choosing, uploading and downloading.

import { byId, speak } from "./dom.js";
import { totals } from "./job.js";
import { Offline, ask, inTurn, messageOf, perform, send } from "./server.js";
import { changed, page, setup, state } from "./store.js";

/** A folder with more is surely not one job. */
const MAX_FILES = 10_000;

/** In ms: how long a download's bytes are kept for the browser to save. */
const DOWNLOAD_LIFE = 60_000;

/** @typedef {{name: string, file: File}} Upload A folder's files are named from that folder. */

/** Lists that named a drawing which had not come. They are tried again with the next files. @type {string[]} */
let awaited = [];

/**
 * Returns the name that the app knows it by.
 * @param {Upload} upload
 */
async function upload({ name, file }) {
  if (file.size > setup.maxUploadBytes) {
    throw new Error(
      `${name}: the file is over the limit of ${setup.maxUploadBytes >> 20} MB; split it, or use the command`,
    );
  }
  const bytes = await file
    .arrayBuffer()
    .catch(() => Promise.reject(new Error(`${name}: the browser cannot read this file`)));
  const plainName = name.replace(/[\\:\p{Cc}]/gu, "_");
  await ask(`upload?name=${encodeURIComponent(plainName)}`, bytes);
  return plainName;
}

/**
 * @template T
 * @param {string} activity
 * @param {string} place
 * @param {() => Promise<T>} task
 */
function busyWith(activity, place, task) {
  return inTurn(place, () => {
    page.activity = activity;
    changed();
    return task().finally(() => (page.activity = ""));
  });
}

/** @param {() => Promise<Upload[]>} gather */
function openUploads(gather) {
  return busyWith("Reading…", "parts", async () => {
    const names = new Set(awaited);
    const faults = [];
    for (const item of await gather()) {
      try {
        names.add((await upload(item)).split("/")[0]);
      } catch (error) {
        if (error instanceof Offline) throw error;
        faults.push(messageOf(error));
      }
    }
    const before = new Set(state.job.lines.map((line) => line.id));
    /** @type {{faults: string[], remarks: string[]}} */
    const opened = await perform({ action: "open", names: [...names] });
    const lacksFile = (/** @type {string} */ name) =>
      opened.faults.some((fault) => fault.includes(`${name}, `) && fault.includes("there is no file"));
    awaited = [...names].filter(lacksFile);
    page.notices = [
      ...[...faults, ...opened.faults].map((text) => ({ text, isFault: true })),
      ...opened.remarks.map((text) => ({ text, isFault: false })),
      ...awaited.map((name) => ({ text: `Drop the missing drawings, and ${name} is read again`, isFault: false })),
    ];
    showAdded(state.job.lines.filter((line) => !before.has(line.id)));
  });
}

/** @param {PartLine[]} added */
function showAdded(added) {
  if (added.length === 0) return;
  const doubted = added.find((line) => line.reading.doubts.length > 0);
  const { placed, wanted } = totals();
  page.line = (doubted ?? added[0]).id;
  page.view = !doubted && placed > 0 && placed === wanted ? "layout" : "drawing";
  speak(`Added ${added.length} to the job.${doubted ? " There is a question to answer." : ""}`);
}

/** Forgets what was said of the files of an earlier job. */
export function forgetFiles() {
  awaited = [];
  page.notices = [];
}

/**
 * @param {string} accept
 * @param {boolean} multiple
 * @param {(uploads: Upload[]) => unknown} use
 */
function choose(accept, multiple, use) {
  const picker = /** @type {HTMLInputElement} */ (byId("picker"));
  Object.assign(picker, { accept, multiple, value: "" });
  picker.onchange = () => {
    const uploads = [...(picker.files ?? [])].map((file) => ({ name: file.name, file }));
    if (uploads.length > 0) use(uploads);
  };
  picker.click();
}

export function chooseParts() {
  choose("", true, (uploads) => openUploads(async () => uploads));
}

/**
 * @param {"open-stock" | "open-machine"} action
 * @param {string} place
 * @param {string | null} material
 * @param {Upload[]} uploads
 */
function openEach(action, place, material, uploads) {
  return busyWith("Reading…", place, async () => {
    for (const item of uploads) await perform({ action, name: await upload(item), material });
    if (action === "open-stock") page.view = "layout";
  });
}

/** @param {string | null} material */
export function chooseStock(material) {
  const accept = setup.drawingExtensions.map((extension) => `.${extension}`).join(",");
  choose(accept, true, (uploads) => openEach("open-stock", "stock", material, uploads));
}

/**
 * @param {string} place
 * @param {string | null} material
 */
export function chooseMachine(place, material) {
  choose(".toml", false, (uploads) => openEach("open-machine", place, material, uploads));
}

/**
 * @param {FileSystemEntry} entry
 * @param {Upload[]} uploads
 */
async function walk(entry, uploads) {
  if (uploads.length > MAX_FILES) throw new Error(`the folder has over ${MAX_FILES} files; drop only the job's own`);
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) =>
      /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject),
    );
    uploads.push({ name: entry.fullPath.slice(1), file });
    return;
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return;
    for (const inner of batch) await walk(inner, uploads);
  }
}

/** Files may be dropped anywhere: on the stock to be stock, and elsewhere to be parts. */
export function acceptDrops() {
  const isOverStock = (/** @type {DragEvent} */ event) =>
    event.target instanceof Node && byId("stock").contains(event.target);
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.dataset.dropping = isOverStock(event) ? "stock" : "parts";
  });
  document.addEventListener("dragleave", () => delete document.body.dataset.dropping);
  document.addEventListener("drop", (event) => {
    delete document.body.dataset.dropping;
    const files = [...(event.dataTransfer?.files ?? [])].map((file) => ({ name: file.name, file }));
    if (files.length === 0) return;
    event.preventDefault();
    if (isOverStock(event)) {
      const group = event.target instanceof Element ? event.target.closest("[data-material]") : null;
      void openEach("open-stock", "stock", group?.getAttribute("data-material") ?? null, files);
      return;
    }
    // The items can be read only during the event.
    const entries = [...(event.dataTransfer?.items ?? [])].map((item) => item.webkitGetAsEntry());
    const folders = entries.filter((entry) => entry !== null).filter((entry) => entry.isDirectory);
    void openUploads(async () => {
      const uploads = files.filter(({ name }) => folders.every((folder) => folder.name !== name));
      for (const folder of folders) await walk(folder, uploads);
      return uploads;
    });
  });
}

/** @param {string} format An extension, `all`, or `job` to save the job. */
export function download(format) {
  return busyWith("Writing…", "stage", async () => {
    const response = await send(`download?format=${format}`);
    const name = response.headers.get("Content-Disposition")?.split("UTF-8''")[1];
    if (!name) throw new Error((await response.json()).error);
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await response.blob());
    link.download = decodeURIComponent(name);
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_LIFE);
    speak(`Downloaded ${link.download}.`);
  });
}
