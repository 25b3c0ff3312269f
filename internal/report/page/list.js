// Long lists: drawn a page at a time, and searched without being drawn.

import { address, count, el, figure } from "./dom.js";

/**
 * Draws the first items into container, and returns the controls that draw more.
 * @template Item
 * @param {HTMLElement} container
 * @param {Item[]} items
 * @param {number} pageSize
 * @param {(item: Item, previous: Item | undefined) => HTMLElement} draw
 * @returns {HTMLElement}
 */
export function paged(container, items, pageSize, draw) {
  const next = el("button", { type: "button" });
  const all = el("button", { type: "button" }, `Show all ${figure(items.length)}`);
  const controls = el("div", "more", next, all);
  let drawn = 0;

  /** @type {(n: number) => void} */
  const extend = (n) => {
    for (const end = Math.min(drawn + n, items.length); drawn < end; drawn++) {
      container.append(draw(items[drawn], items[drawn - 1]));
    }
    const left = items.length - drawn;
    next.textContent = `Show ${figure(Math.min(pageSize, left))} more`;
    all.hidden = left <= pageSize;
    controls.hidden = left === 0;
  };
  /** @type {(n: number) => void} */
  const extendAndFocus = (n) => {
    const start = drawn;
    extend(n);
    // The keyboard goes on where the new items start, not below them.
    const first = /** @type {HTMLElement} */ (container.children[start]);
    first.tabIndex = -1;
    first.focus();
  };
  next.addEventListener("click", () => extendAndFocus(pageSize));
  all.addEventListener("click", () => extendAndFocus(items.length));
  container.replaceChildren();
  extend(pageSize);
  return controls;
}

/**
 * @template Item
 * @typedef {object} Searchable
 * @property {string} view the view's name in the address
 * @property {string} noun what an item is called
 * @property {string} hint what can be searched for
 * @property {Item[]} items
 * @property {(word: string) => (item: Item) => boolean} matcher takes a word in lower case
 * @property {{key: string, label: string, keep: (item: Item) => boolean}[]} filters
 * @property {(items: Item[]) => Node[]} draw
 */

/**
 * A search box, a filter and their results. The address holds both, so that a
 * search can be bookmarked and survives the Back button.
 * @template Item
 * @param {Searchable<Item>} list
 * @param {URLSearchParams} parameters
 * @returns {HTMLElement}
 */
export function searchable(list, parameters) {
  const box = el("input", {
    type: "search", placeholder: list.hint, "aria-label": list.hint, "aria-keyshortcuts": "/", spellcheck: "false",
  });
  box.value = parameters.get("q") ?? "";
  const choice = el("select", { "aria-label": "Show" }, el("option", { value: "all" }, `All ${list.noun}s`));
  for (const { key, label } of list.filters) {
    choice.add(new Option(label, key, false, key === parameters.get("show")));
  }
  const status = el("span", { class: "muted", role: "status" });
  const results = el("div", "results");

  /** @type {() => void} */
  const update = () => {
    const tests = box.value.toLowerCase().split(/\s+/).filter(Boolean).map(list.matcher);
    const filter = list.filters.find(({ key }) => key === choice.value);
    if (filter) tests.push(filter.keep);
    const found = list.items.filter((item) => tests.every((test) => test(item)));
    status.textContent = (tests.length > 0 ? `${figure(found.length)} of ` : "") + count(list.items.length, list.noun);
    const nothing = list.items.length > 0 ? `No ${list.noun} matches.` : `No ${list.noun}s.`;
    results.replaceChildren(...(found.length > 0 ? list.draw(found) : [el("p", "empty", nothing)]));
  };
  for (const control of [box, choice]) {
    control.addEventListener("input", () => {
      update();
      history.replaceState(null, "", address(list.view, { q: box.value, show: choice.selectedIndex ? choice.value : "" }));
    });
  }
  update();
  const field = el("span", "field", box, el("kbd", { "aria-hidden": "true" }, "/"));
  return el("div", "", el("div", { class: "toolbar", role: "search" }, field, choice, status), results);
}

/**
 * A matcher over the words that describe an item, which are gathered on the first search.
 * @template {object} Item
 * @param {(item: Item) => string[]} describe
 * @returns {(word: string) => (item: Item) => boolean}
 */
export function textMatcher(describe) {
  /** @type {WeakMap<Item, string>} */
  const texts = new WeakMap();
  return (word) => (item) => {
    let text = texts.get(item);
    if (text === undefined) texts.set(item, (text = describe(item).join("\n").toLowerCase()));
    return text.includes(word);
  };
}
