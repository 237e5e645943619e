// Building the page. Text goes in as text nodes only, so nothing in a spec can become markup.

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * An element. In `attributes` a function is a listener, and false leaves the attribute out.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | boolean | ((event: Event) => unknown)>} [attributes]
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      made.addEventListener(name, value);
    } else if (value !== false) {
      made.setAttribute(name, value === true ? "" : value);
    }
  }
  fill(made, children);
  return made;
}

/**
 * Replaces an element's children.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function fill(parent, children) {
  parent.replaceChildren();
  for (const child of children) {
    if (child) {
      parent.append(child);
    }
  }
}

/**
 * An element of index.html.
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
export function all(parent, selector) {
  return /** @type {HTMLElement[]} */ ([...parent.querySelectorAll(selector)]);
}

/**
 * Gives a class to one element of the page, or to none.
 * @param {string} name
 * @param {Element | null | undefined} target
 */
export function moveClass(name, target) {
  all(byId("definitions"), `.${name}`).forEach((old) => old.classList.remove(name));
  target?.classList.add(name);
}

/**
 * @param {string} text
 * @returns {HTMLElement}
 */
export function remark(text) {
  return element("p", { class: "faint" }, text);
}

/**
 * @param {string} path
 * @returns {string}
 */
export function fileName(path) {
  return path.slice(path.lastIndexOf("/") + 1);
}

/**
 * A button that saves text as a file.
 * @param {string} label
 * @param {string} name
 * @param {() => Promise<string | null>} getText
 * @returns {HTMLElement}
 */
export function downloadButton(label, name, getText) {
  const click = async () => {
    const text = await getText();
    if (text !== null) {
      const href = URL.createObjectURL(new Blob([text]));
      element("a", { href, download: name }).click();
      URL.revokeObjectURL(href);
    }
  };
  return element("button", { click }, label);
}
