// Talking to the app. Its address ends in the token, so every path here is relative.

import { changed, page, setup, state } from "./store.js";

/** In ms, between tries to reach an app that does not answer. */
const RETRY_PERIOD = 2000;

/** The app did not answer at all. */
export class Offline extends Error {}

/**
 * @param {string} path
 * @param {BodyInit} [body]
 */
export async function send(path, body) {
  let response;
  try {
    response = await fetch(`api/${path}`, body === undefined ? {} : { method: "POST", body });
  } catch {
    throw new Offline("snugnest does not answer");
  }
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/**
 * @param {string} path
 * @param {BodyInit} [body]
 * @returns {Promise<any>}
 */
export async function ask(path, body) {
  const answer = await (await send(path, body)).json();
  if (answer.error) throw new Error(answer.error);
  return answer;
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** @type {(() => void)[]} */
let waiting = [];

/** @param {Partial<State>} news */
function takeUp(news) {
  if (news.job && state.job) {
    // What was drawn of a reading is kept with its object.
    const known = new Map(state.job.lines.map((line) => [line.reading.id, line.reading]));
    for (const line of news.job.lines) line.reading = known.get(line.reading.id) ?? line.reading;
  }
  const isNew = (/** @type {keyof State} */ key) => news[key] !== state[key];
  if (news.job || isNew("inches") || isNew("theme")) changed();
  else if (news.layouts || (news.progress === null) !== (state.progress === null)) changed("stage");
  else changed("progress");
  if (news.layouts) page.review = null;
  if (news.progress !== null || news.layouts?.length === 0) page.selected = null;
  Object.assign(state, news);
}

function wake() {
  const woken = waiting;
  waiting = [];
  for (const resume of woken) resume();
}

/** Loads the state, and then follows it for as long as the page is open. */
export async function connect() {
  Object.assign(setup, await ask("setup"));
  takeUp(await ask("state?since=0"));
  void follow();
}

async function follow() {
  for (;;) {
    try {
      // After a break, the app is asked for everything, which it answers at once.
      takeUp(await ask(`state?since=${page.isOffline ? 0 : state.revision}`));
      setOffline(false);
      wake();
    } catch {
      setOffline(true);
      wake();
      await new Promise((resume) => setTimeout(resume, RETRY_PERIOD));
    }
  }
}

/** @param {boolean} isOffline */
function setOffline(isOffline) {
  if (page.isOffline === isOffline) return;
  page.isOffline = isOffline;
  changed();
}

/** @type {Promise<unknown>} */
let queue = Promise.resolve();
let unfinished = 0;

/**
 * Runs tasks in the order asked, so that Nest follows the number that was typed just before it.
 * A failure is shown at `place`, and gives `null`.
 * @template T
 * @param {string} place The key of a control, or the name of a region.
 * @param {() => Promise<T>} task
 * @returns {Promise<T | null>}
 */
export function inTurn(place, task) {
  unfinished += 1;
  document.body.setAttribute("aria-busy", "true");
  const outcome = queue.then(async () => {
    try {
      const answer = await task();
      // What was refused earlier gives way to what is in force.
      for (const key of [...page.faults.keys(), place]) page.typed.delete(key);
      page.faults.clear();
      return answer;
    } catch (error) {
      page.faults.set(place, messageOf(error));
      return null;
    } finally {
      changed();
      unfinished -= 1;
      if (unfinished === 0) document.body.removeAttribute("aria-busy");
    }
  });
  queue = outcome;
  return outcome;
}

/**
 * Does something, and waits until the state shows it. For use within `inTurn`.
 * @param {Record<string, unknown>} action
 */
export async function perform(action) {
  const answer = await ask("act", JSON.stringify(action));
  while (state.revision < answer.revision && !page.isOffline) {
    await new Promise((resume) => waiting.push(() => resume(null)));
  }
  return answer;
}

/**
 * @param {string} place
 * @param {Record<string, unknown>} action
 */
export const act = (place, action) => inTurn(place, () => perform(action));

/**
 * @param {string} place
 * @param {Record<string, unknown>} change
 */
export const edit = (place, change) => act(place, { action: "edit", edit: change });
