// The definitions: pointing at subterms by mouse and keyboard, and lighting the places of a step.
import { call } from "./api.js";
import { all, byId, element, fill, moveClass, remark } from "./dom.js";
import { closeMenu, openMenu } from "./menu.js";
import { chooseOp, events, showFailure, store } from "./store.js";
import { definitionBlock, subtermAt } from "./terms.js";

/** @import {Offer, Op} from "./api.js" */

/** The engine's names for the kinds of step, and ours. */
export const KINDS = [
  ["unfold", "Unfold"],
  ["fold", "Fold"],
  ["bind", "Bind"],
  ["unbind", "Unbind"],
  ["law", "Use law"],
  ["instantiate", "Instantiate"],
  ["simplify", "Simplify"],
  ["elim", "Remove recursion"],
];

const container = byId("definitions");
let chosenKind = "";
/** @type {Map<HTMLElement, Offer[]>} The lit places. */
let places = new Map();

/**
 * The subterm that pointing at an element means: with a step chosen, the nearest lit one.
 * @param {EventTarget | null} target
 * @returns {HTMLElement | null}
 */
function pointedAt(target) {
  const pointed = /** @type {HTMLElement} */ (target);
  return pointed.closest(".lit") ?? pointed.closest("[data-path]");
}

/**
 * @param {HTMLElement} card
 * @param {HTMLElement} subterm
 */
function select(card, subterm) {
  moveClass("cursor", subterm);
  return openMenu(card, subterm, places.get(subterm));
}

/**
 * Where an arrow key leads.
 * @param {HTMLElement} block
 * @param {HTMLElement} cursor
 * @param {string} key
 * @returns {Element | null | undefined}
 */
function neighbour(block, cursor, key) {
  const subterms = [block, ...all(block, "[data-path]")];
  const at = subterms.indexOf(cursor);
  const hasLit = subterms.some((subterm) => places.has(subterm));
  /** @type {(other: HTMLElement) => boolean} */
  const isStop = (other) =>
    hasLit ? places.has(other) : !cursor.contains(other) && !other.contains(cursor);
  switch (key) {
    case "ArrowDown":
      return cursor.querySelector("[data-path]");
    case "ArrowUp":
      return cursor.parentElement?.closest("[data-path]");
    case "ArrowRight":
      return subterms.slice(at + 1).find(isStop) ?? subterms[at + 1];
    default:
      return subterms.slice(0, at).findLast(isStop);
  }
}

/**
 * @param {HTMLElement} card
 * @param {HTMLElement} block
 * @param {KeyboardEvent} event
 */
function onKey(card, block, event) {
  const cursor = all(block, ".cursor")[0] ?? block;
  if (event.key.startsWith("Arrow")) {
    event.preventDefault();
    const next = neighbour(block, cursor, event.key) ?? cursor;
    moveClass("cursor", next);
    next.scrollIntoView({ block: "nearest" });
    byId("spoken").textContent = next.textContent;
  } else if (event.key === "Enter" || event.key === " ") {
    event.preventDefault();
    select(card, cursor);
  }
}

/**
 * @param {Op} op
 * @returns {HTMLElement}
 */
function cardOf(op) {
  const block = definitionBlock(op.definition);
  const colon = op.declaration.indexOf(":");
  const heading = element(
    "h2",
    {},
    element(
      "button",
      { tabindex: "-1", click: () => select(card, block) },
      element("b", {}, op.declaration.slice(0, colon)),
      op.declaration.slice(colon),
    ),
    op.version_count > 1 && element("span", {}, `version ${op.version} of ${op.version_count}`),
    !op.is_own && element("span", {}, op.spec),
  );
  const focusin = () => chooseOp(op.name);
  /** @type {HTMLElement} */
  const card = element("article", { class: "op", "data-op": op.name, focusin }, heading, block);
  Object.assign(block, { className: "definition", tabIndex: 0, role: "application" });
  block.ariaLabel = `Definition of ${op.name}: arrow keys move, Enter shows steps`;
  block.addEventListener("mouseover", ({ target }) => moveClass("hovered", pointedAt(target)));
  block.addEventListener("mouseleave", () => moveClass("hovered", null));
  block.addEventListener("keydown", (event) => onKey(card, block, event));
  block.addEventListener("focus", () => all(block, ".cursor")[0] ?? moveClass("cursor", block));
  block.addEventListener("click", ({ target }) => {
    if (getSelection()?.isCollapsed ?? true) {
      select(card, pointedAt(target) ?? block);
    }
  });
  for (const change of store.changes.filter(({ op: name }) => name === op.name)) {
    subtermAt(block, change.path).classList.toggle("added", change.path !== "");
  }
  return card;
}

async function lightPlaces() {
  all(container, ".lit").forEach((place) => place.classList.remove("lit"));
  const lit = (places = new Map());
  container.ariaBusy = "true";
  for (const card of chosenKind ? all(container, ".op") : []) {
    const { offers } = await call("places", { op: card.dataset.op, kind: chosenKind });
    if (lit !== places) {
      return;
    }
    for (const offer of offers) {
      const place = subtermAt(all(card, ".definition")[0], offer.path);
      lit.set(place, [...(lit.get(place) ?? []), offer]);
      place.classList.add("lit");
    }
  }
  container.ariaBusy = "false";
  if (chosenKind && lit.size === 0) {
    fill(byId("notice"), [remark("This step fits nowhere in these definitions.")]);
  }
}

/**
 * Chooses a kind of step; choosing it again, or "", drops it.
 * @param {string} kind
 */
export function chooseKind(kind) {
  chosenKind = kind === chosenKind ? "" : kind;
  for (const button of all(byId("kinds"), "button")) {
    button.ariaPressed = String(button.dataset.kind === chosenKind);
  }
  closeMenu();
  lightPlaces().catch(showFailure);
}

/**
 * Focuses a definition, counting from the current one.
 * @param {number} distance
 */
export function focusDefinition(distance) {
  const cards = all(container, ".op");
  const at = cards.findIndex(({ dataset }) => dataset.op === store.op);
  const card = cards[container.contains(document.activeElement) ? at + distance : at];
  if (card) {
    all(card, ".definition")[0].focus();
  }
}

function markCurrent() {
  moveClass(
    "current",
    all(container, ".op").find(({ dataset }) => dataset.op === store.op),
  );
}

// While the file is wrong, the last definitions that were right stay in view.
function draw() {
  container.inert = !store.state?.spec;
  if (!store.state?.spec) {
    closeMenu();
    return;
  }
  const { ops, hidden_op_count: hiddenCount } = store.state;
  const hadFocus = container.contains(document.activeElement);
  const used = ops.filter((op) => !op.is_own);
  fill(container, [
    ...ops.filter((op) => op.is_own).map(cardOf),
    used.length > 0 && element("p", { class: "divider" }, "From the specs that it uses"),
    ...used.map(cardOf),
    ops.length === 0 && remark("There is no definition to show."),
    hiddenCount > 0 && remark(`${hiddenCount} more: find them by name.`),
  ]);
  markCurrent();
  if (hadFocus) {
    focusDefinition(0);
  }
  lightPlaces().catch(showFailure);
}

export function startDefinitions() {
  fill(
    byId("kinds"),
    KINDS.map(([kind, label], index) => {
      const click = () => chooseKind(kind);
      const attributes = {
        "data-kind": kind,
        "aria-pressed": "false",
        title: `Key ${index + 1}`,
        click,
      };
      return element("button", attributes, label);
    }),
  );
  events.addEventListener("state", draw);
  events.addEventListener("op", markCurrent);
}
