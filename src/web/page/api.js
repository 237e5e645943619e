// Calls to the server, the shapes of its answers, and the bar that shows a long call.
import { byId } from "./dom.js";

/**
 * @typedef {string | Subterm} Part
 * @typedef {{path: string, sort: string, parts: Part[]}} Subterm
 * @typedef {{first_line: number, before: string, marked: string, after: string}} Excerpt
 * @typedef {{severity: string, message: string, notes: string[], file?: string, line?: number,
 *   column?: number, excerpt?: Excerpt}} Diagnostic
 * @typedef {{op: string, before: Part[] | null, after: Part[] | null, path: string}} Change
 * @typedef {{is_accepted: boolean, diagnostics: Diagnostic[], step: string | null,
 *   changes: Change[], grounds: string[], text: string | null}} Reply
 * @typedef {{kind: string, path: string, label: string, line: string}} Offer
 * @typedef {{name: string, declaration: string, spec: string | null, is_own: boolean,
 *   version: number, version_count: number, definition: Part[]}} Op
 * @typedef {{revision: number, file: string, script: string, spec: string | null,
 *   diagnostics: Diagnostic[], stalled: string[], ops: Op[], hidden_op_count: number,
 *   steps: string[], undone: string[]}} State
 * @typedef {{name: string, role: string, is_own: boolean, formula: string}} Prop
 * @typedef {{verdict: string, proof: string, axioms: string[], counterexample: string[],
 *   stuck: string | null, was_cancelled: boolean}} Judgement
 * @typedef {{id: number, parent: number | null, kind: string, label: string}} NetworkNode
 * @typedef {{path: number[], refusals: {node: number | null, reason: string}[]}} Report
 * @typedef {{
 *   state: State,
 *   run: Reply,
 *   try: Reply,
 *   offers: {offers: Offer[]},
 *   places: {offers: Offer[]},
 *   history: {current: number, versions: {step: string | null, change: Change}[]},
 *   files: {spec: string | null, script: string},
 *   props: {props: Prop[]},
 *   prove: Judgement,
 *   explain: {text: string, report: Report, network: NetworkNode[]},
 *   code: {source: string, header: string},
 *   evaluate: {value: string},
 *   examples: {files: {name: string, text: string}[]},
 *   status: {revision: number},
 *   cancel: {revision: number},
 * }} Answers
 */

const OUT_OF_DATE = 409;
const BAR_DELAY_MS = 300;

/** A call that has no answer. */
export class Failure extends Error {
  /**
   * @param {Diagnostic[]} diagnostics
   * @param {boolean} isOutOfDate whether the page is about to be drawn again anyway
   */
  constructor(diagnostics, isOutOfDate) {
    super(diagnostics[0]?.message);
    this.diagnostics = diagnostics;
    this.isOutOfDate = isOutOfDate;
  }
}

/** The revision that the page shows. The server refuses a call that speaks of another. */
export const shown = { revision: 0 };

/**
 * The calls under way, oldest first: the server takes them in turn.
 * @type {{label: string, seconds: number, since: number}[]}
 */
const running = [];

function drawBar() {
  const oldest = running[0];
  const elapsed = oldest ? performance.now() - oldest.since : 0;
  byId("busy").hidden = elapsed < BAR_DELAY_MS;
  if (oldest?.seconds) {
    byId("progress").setAttribute("value", String(elapsed / 1000 / oldest.seconds));
  } else {
    byId("progress").removeAttribute("value");
  }
  byId("activity").textContent = oldest ? `${oldest.label}, ${Math.floor(elapsed / 1000)} s` : "";
}

setInterval(drawBar, 100);

/**
 * @template {keyof Answers} Route
 * @param {Route} route
 * @param {Record<string, unknown>} [body]
 * @param {string} [label] what the bar says if the call is slow
 * @returns {Promise<Answers[Route]>}
 */
export async function call(route, body = {}, label = "Working") {
  const entry = { label, seconds: Number(body.seconds ?? 0), since: performance.now() };
  const waitsItsTurn = route !== "status" && route !== "cancel";
  if (waitsItsTurn) {
    running.push(entry);
  }
  try {
    const response = await fetch(`api/${route}`, {
      method: "POST",
      body: JSON.stringify({ revision: shown.revision, ...body }),
    }).catch(() => null);
    byId("offline").hidden = response !== null && response.status !== 403;
    const answer = response ? await response.json() : { error: "the server does not answer" };
    if (answer.error) {
      const diagnostic = { severity: "error", message: answer.error, notes: [] };
      throw new Failure([diagnostic], response?.status === OUT_OF_DATE);
    }
    if (Object.keys(answer).join() === "diagnostics") {
      throw new Failure(answer.diagnostics, false);
    }
    return answer;
  } finally {
    if (waitsItsTurn) {
      running.splice(running.indexOf(entry), 1);
      drawBar();
    }
  }
}

/**
 * Stops what the server is working on.
 * @returns {boolean} whether the bar showed anything to stop
 */
export function cancel() {
  const isBusy = !byId("busy").hidden;
  if (isBusy) {
    call("cancel").catch(() => {});
  }
  return isBusy;
}
