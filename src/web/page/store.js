// What the page shows, and the two ways in which it changes: a step, or the files on disk.
import { call, shown } from "./api.js";
import { byId, element, fill, remark } from "./dom.js";
import { columnsOf, diagnosticBlock, failureBlocks } from "./terms.js";

/** @import {Change, State} from "./api.js" */

export const store = {
  /** @type {State | null} */
  state: null,
  /** The op that the panels speak of. */
  op: "",
  /** @type {Change[]} What the last step changed. */
  changes: [],
};

/** Fires "state" after each refresh, and "op" when another op becomes the current one. */
export const events = new EventTarget();

let refreshCount = 0;
let stepsUnderWay = 0;

/** @param {string} name */
export function chooseOp(name) {
  if (store.op !== name) {
    store.op = name;
    events.dispatchEvent(new Event("op"));
  }
}

/** @param {unknown} error */
export function showFailure(error) {
  fill(byId("notice"), failureBlocks(error));
}

export async function refresh() {
  const count = ++refreshCount;
  const filter = /** @type {HTMLInputElement} */ (byId("filter")).value.trim();
  const state = await call("state", { filter, width: columnsOf(byId("definitions")) }, "Loading");
  if (count === refreshCount) {
    store.state = state;
    shown.revision = state.revision;
    if (state.spec && !state.ops.some(({ name }) => name === store.op)) {
      store.op = state.ops[0]?.name ?? "";
    }
    events.dispatchEvent(new Event("state"));
  }
}

/** Refreshes if the files, or another window, have changed the derivation. */
export async function follow() {
  const { revision } = await call("status");
  if (revision > shown.revision && stepsUnderWay === 0) {
    store.changes = [];
    fill(byId("notice"), []);
    await refresh();
  }
}

/**
 * Runs a command, and shows what came of it.
 * @param {string} line
 * @returns {Promise<boolean>} whether it was accepted
 */
export async function run(line) {
  stepsUnderWay++;
  try {
    const reply = await call("run", { line }, "Checking the step");
    if (reply.is_accepted) {
      store.changes = reply.changes;
      await refresh();
    }
    fill(byId("notice"), [
      reply.step && element("code", {}, reply.step),
      ...reply.grounds.map(remark),
      reply.text && element("pre", {}, reply.text),
      ...reply.diagnostics.map(diagnosticBlock),
    ]);
    return reply.is_accepted;
  } catch (error) {
    showFailure(error);
    return false;
  } finally {
    stepsUnderWay--;
  }
}
