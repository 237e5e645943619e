// The steps that fit the selected subterm, each with its preview or its refusal.
import { call } from "./api.js";
import { all, byId, element, fill, moveClass, remark } from "./dom.js";
import { run } from "./store.js";
import { changeBlock, columnsOf, failureBlocks } from "./terms.js";

/** @import {Offer, Reply} from "./api.js" */

/**
 * @returns {boolean} whether a menu was open
 */
export function closeMenu() {
  const [menu] = all(byId("definitions"), ".menu");
  if (menu?.contains(document.activeElement)) {
    all(menu.parentElement ?? menu, ".definition")[0].focus({ preventScroll: true });
  }
  menu?.remove();
  moveClass("selected", null);
  return menu !== undefined;
}

/** @param {string} line */
function edit(line) {
  const input = /** @type {HTMLInputElement} */ (byId("line"));
  input.value = line;
  input.focus();
}

/**
 * @param {Offer} offer
 * @returns {HTMLElement}
 */
function offerRow({ label, line }) {
  /** @type {HTMLElement} */
  const take = element(
    "button",
    { class: "take", title: line, click: () => take.ariaDisabled === "true" || run(line) },
    element("b", {}, label),
    element("div", { class: "outcome faint" }, "checking…"),
  );
  const editing = { class: "edit", title: "Edit this step as text", click: () => edit(line) };
  return element("div", { class: "offer" }, take, element("button", editing, "edit"));
}

/**
 * @param {HTMLElement} row
 * @param {Reply} reply
 */
function showOutcome(row, { is_accepted: isAccepted, changes, diagnostics }) {
  const [outcome] = all(row, ".outcome");
  outcome.className = isAccepted ? "outcome" : "outcome refusal";
  all(row, ".take")[0].ariaDisabled = String(!isAccepted);
  const reasons = diagnostics.flatMap(({ message, notes }) => [`Refused: ${message}`, ...notes]);
  fill(
    outcome,
    isAccepted
      ? changes.map((change) => changeBlock(change, false))
      : reasons.map((reason) => element("div", {}, reason)),
  );
}

/** @param {Event} event */
function moveFocus(event) {
  const { key, currentTarget, target } = /** @type {KeyboardEvent} */ (event);
  const rows = all(/** @type {HTMLElement} */ (currentTarget), ".offer");
  if (rows.length > 0 && (key === "ArrowDown" || key === "ArrowUp")) {
    event.preventDefault();
    const at = rows.findIndex((row) => row.contains(/** @type {Node} */ (target)));
    const next = rows.at((at + (key === "ArrowDown" ? 1 : -1)) % rows.length) ?? rows[0];
    all(next, ".take")[0].focus();
  }
}

/**
 * Opens the menu under a definition. Previews come one by one, so a slow one holds up no other.
 * @param {HTMLElement} card
 * @param {HTMLElement} subterm
 * @param {Offer[]} [chosen] the offers to show, if not all that fit
 */
export async function openMenu(card, subterm, chosen) {
  closeMenu();
  moveClass("selected", subterm);
  const menu = element("div", { class: "menu", "aria-busy": "true", keydown: moveFocus });
  card.append(menu);
  try {
    const { path, sort } = subterm.dataset;
    const offers = chosen ?? (await call("offers", { op: card.dataset.op, path })).offers;
    const what = path ? `this ${sort} term` : "the whole definition";
    const rows = offers.map(offerRow);
    fill(menu, [remark(`${rows.length > 0 ? "Steps for" : "No step fits"} ${what}`), ...rows]);
    all(menu, ".take")[0]?.focus({ preventScroll: true });
    menu.scrollIntoView({ block: "nearest" });
    for (const [index, { line }] of offers.entries()) {
      if (menu.isConnected) {
        const body = { line, width: columnsOf(menu) - 6 };
        showOutcome(rows[index], await call("try", body, "Checking a step"));
        if (!menu.matches(":hover") && menu.offsetHeight < byId("scroller").offsetHeight * 0.7) {
          menu.scrollIntoView({ block: "nearest" });
        }
      }
    }
  } catch (error) {
    menu.append(...failureBlocks(error));
  }
  menu.ariaBusy = "false";
}
