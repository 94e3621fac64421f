// What the buttons at the top and their keys do.

import { chooseParts, download, forgetFiles } from "./files.js";
import { isSearching, totals } from "./job.js";
import { act, inTurn, perform } from "./server.js";
import { changed, page, showView, state } from "./store.js";

export function nestOrStop() {
  if (isSearching()) return act("stage", { action: "stop" });

  showView("layout");
  return act("stage", { action: "nest" });
}

export const undo = () => act("stage", { action: "undo" });
export const redo = () => act("stage", { action: "redo" });

export function newJob() {
  forgetFiles();
  showView("layout");
  return act("stage", { action: "new-job" });
}

/** @param {string} name */
export function openExample(name) {
  forgetFiles();
  showView("layout");
  return inTurn("stage", async () => {
    await perform({ action: "example", name });
    await perform({ action: "nest" });
  });
}

export async function saveJob() {
  // What a search shows has yet to pass the final check.
  if (isSearching()) await act("stage", { action: "stop" });
  if ((await download("job")) !== null && totals().violations > 0) {
    page.notices.push({ text: "The job is saved without the layout that breaks the rules", isFault: false });
    changed();
  }
}

/** @param {Partial<Pick<State, "inches" | "theme">>} wish */
export function prefer(wish) {
  return act("stage", { action: "prefer", inches: state.inches, theme: state.theme, ...wish });
}

/** @param {typeof page.menu} menu */
export function toggleMenu(menu) {
  page.menu = page.menu === menu ? null : menu;
  changed();
}

export function listenForKeys() {
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && page.menu) {
      document.getElementById(`${page.menu}-button`)?.focus();
      toggleMenu(null);
    }
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    const field = event.target instanceof HTMLInputElement && event.target.type === "text" ? event.target : null;
    /** @type {Record<string, (() => unknown) | undefined>} */
    const commands = {
      enter: nestOrStop,
      o: chooseParts,
      s: saveJob,
      ...(!field && { z: event.shiftKey ? redo : undo, y: redo }),
    };
    const command = commands[event.key.toLowerCase()];
    if (!command) return;
    event.preventDefault();
    // Leaving a field puts what was typed in force.
    field?.blur();
    field?.focus();
    command();
  });
  document.addEventListener("pointerdown", ({ target }) => {
    if (page.menu && target instanceof Element && !target.closest(".menu-holder")) toggleMenu(null);
  });
}
