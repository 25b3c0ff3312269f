// Shows the view that the address names, and handles the keys and the theme.

import { coverageView } from "./coverage.js";
import { findingsView } from "./findings.js";
import { matrixView } from "./matrix.js";
import { recordView, recordsView } from "./records.js";

/** @type {Map<string, (parameters: URLSearchParams) => HTMLElement[]>} */
const views = new Map([
  ["coverage", coverageView],
  ["matrix", matrixView],
  ["records", recordsView],
  ["record", recordView],
  ["findings", findingsView],
]);

/** @returns {void} */
function showView() {
  const [asked, ...query] = location.hash.slice(1).split("?");
  const name = views.has(asked) ? asked : "coverage";
  const view = views.get(name) ?? coverageView;
  document.getElementById("view")?.replaceChildren(...view(new URLSearchParams(query.join("?"))));
  const tab = name === "record" ? "#records" : `#${name}`;
  for (const link of document.querySelectorAll("nav a")) {
    link.setAttribute("aria-current", link.getAttribute("href") === tab ? "page" : "false");
  }
  document.title = `${document.querySelector("h2")?.textContent} · needlint report`;
}

addEventListener("hashchange", () => {
  showView();
  // The link that was followed may be gone, so the keyboard needs a new place.
  document.querySelector("h2")?.focus({ preventScroll: true });
  scrollTo(0, 0);
});

addEventListener("keydown", (event) => {
  const box = document.querySelector("input");
  if (event.key === "/" && box && event.target !== box && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    box.focus();
    box.select();
  }
});

document.getElementById("theme")?.addEventListener("click", () => {
  const { style } = document.documentElement;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
});

showView();
