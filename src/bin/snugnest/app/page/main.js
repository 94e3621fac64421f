// Starts the page, and draws each region when what it shows has changed.

import { listenForKeys } from "./commands.js";
import { byId, patch, speak } from "./dom.js";
import { acceptDrops } from "./files.js";
import { isSearching, obstacle, totals } from "./job.js";
import { partsPanel } from "./panels/parts.js";
import { isDark, settingsPanel } from "./panels/settings.js";
import { stockPanel } from "./panels/stock.js";
import { topBar } from "./panels/top-bar.js";
import { ask, connect } from "./server.js";
import { renderStage, startStage } from "./stage/stage.js";
import { changed, onChange, page, state } from "./store.js";

/** In ms. Planning the cuts waits for a pause in the user's edits. */
const REVIEW_DELAY = 300;

let wasSearching = false;
let reviewed = { revision: -1, isUnderWay: false };

/** @param {Set<import("./store.js").Scope>} scopes */
function render(scopes) {
  patch(byId("top"), topBar());
  if (scopes.has("all")) {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    document.title = state.job.lines.length > 0 ? `${state.job.fileStem} – snugnest` : "snugnest";
    patch(byId("parts"), partsPanel());
    patch(byId("stock"), stockPanel());
    patch(byId("settings"), settingsPanel());
  }
  if (scopes.has("all") || scopes.has("stage")) renderStage();
  if (wasSearching && !isSearching())
    speak(`The search has ended, with ${totals().placed} of ${totals().wanted} parts placed.`);
  wasSearching = isSearching();
  void fetchReview();
}

/** Asks for the time, cost and warnings of a layout that has none yet. */
async function fetchReview() {
  const revision = state.layoutRevision;
  if (reviewed.isUnderWay || reviewed.revision === revision || obstacle()) return;
  reviewed = { revision, isUnderWay: true };
  await new Promise((resume) => setTimeout(resume, REVIEW_DELAY));
  if (revision === state.layoutRevision) {
    // A layout that cannot be reviewed says why when it is downloaded.
    const review = await ask("review").catch(() => null);
    if (revision === state.layoutRevision) page.review = review;
  }
  reviewed.isUnderWay = false;
  changed(page.view === "cut" || page.review?.warnings.length ? "stage" : "progress");
}

await connect();
if (state.job.lines.length > 0 && state.layouts.every((layout) => layout === null) && !isSearching())
  page.view = "drawing";
startStage();
onChange(render);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => changed());
listenForKeys();
acceptDrops();
changed();
