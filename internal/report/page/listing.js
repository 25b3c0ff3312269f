// Numbered source lines, with the words and lines that matter marked.

import { count, el, signs } from "./dom.js";
import { linesOf } from "./model.js";
/** @import {Severity, Verdict} from "./model.js" */
/** @import {Child} from "./dom.js" */

/**
 * A line to point at and, if length is not 0, the characters in it.
 * @typedef {{line: number, column: number, length: number, state: Verdict | Severity}} Mark
 */

/** The lines that stay in view on each side of a mark. */
export const markContext = 2;

/** Where marks meet, the first of these shows. */
const urgency = ["contradicted", "error", "warning", "unchecked", "note", "confirmed"];

/**
 * @param {{path: string, line: number, endLine: number}} stretch
 * @param {Mark[]} marks
 * @param {number} opening how many lines are shown before unmarked ones fold
 * @returns {HTMLElement}
 */
export function listing(stretch, marks, opening) {
  const lines = linesOf(stretch.path);
  const first = Math.max(stretch.line, 1);
  const last = Math.min(stretch.endLine, lines.length - 1);
  if (last < first) return el("p", "empty", "The text is not available.");
  const urgentFirst = marks.toSorted((a, b) => urgency.indexOf(a.state) - urgency.indexOf(b.state));
  const marksByLine = Map.groupBy(urgentFirst, (mark) => mark.line);

  /** @type {(n: number) => HTMLElement} */
  const drawLine = (n) => numberedLine(n, lines[n], marksByLine.get(n) ?? []);
  /** @type {(n: number) => "absent" | "shown" | "folded"} */
  const fate = (n) => {
    if (lines[n] === undefined) return "absent";
    for (let near = n - markContext; near <= n + markContext; near++) {
      if (marksByLine.has(near)) return "shown";
    }
    return n < first + opening ? "shown" : "folded";
  };

  const box = el("div", "listing");
  for (let n = first; n <= last; ) {
    const kind = fate(n);
    /** @type {number[]} */
    const run = [];
    while (n <= last && fate(n) === kind) run.push(n++);
    if (kind === "absent") {
      box.append(el("div", "fold", `${count(run.length, "line")} not in this report`));
    } else if (kind === "folded" && run.length > markContext) {
      box.append(foldButton(run, drawLine));
    } else {
      box.append(...run.map(drawLine));
    }
  }
  return box;
}

/**
 * @param {number[]} run
 * @param {(n: number) => HTMLElement} drawLine
 * @returns {HTMLElement}
 */
function foldButton(run, drawLine) {
  const button = el("button", { class: "fold", type: "button" }, `Show ${count(run.length, "more line")}`);
  button.addEventListener("click", () => {
    const unfolded = el("div", { tabindex: "-1" }, ...run.map(drawLine));
    button.replaceWith(unfolded);
    unfolded.focus({ preventScroll: true });
  });
  return button;
}

/**
 * @param {number} number
 * @param {string} text
 * @param {Mark[]} marks the most urgent first
 * @returns {HTMLElement}
 */
function numberedLine(number, text, marks) {
  const state = marks.at(0)?.state;
  const whole = marks.some((mark) => mark.length === 0);
  return el("div", `line ${state ?? ""} ${whole ? "whole" : ""}`,
    el("span", "number", String(number)),
    state ? el("span", { class: "sign", role: "img", "aria-label": state }, signs[state]) : el("span", "sign"),
    el("span", "text", ...markedText(text, marks)));
}

/**
 * @param {string} text
 * @param {Mark[]} marks the most urgent first
 * @returns {Child[]}
 */
function markedText(text, marks) {
  if (marks.length === 0) return [text];
  // Columns count characters, which is not what a string's indexes do.
  const characters = [...text];
  const owners = characters.map((_, i) => marks.find((m) => m.column <= i + 1 && i + 1 < m.column + m.length));
  /** @type {Child[]} */
  const parts = [];
  for (let start = 0, end = 0; start < characters.length; start = end) {
    const owner = owners[start];
    while (end < characters.length && owners[end] === owner) end++;
    const words = characters.slice(start, end).join("");
    parts.push(owner ? el("mark", { class: owner.state, title: owner.state }, words) : words);
  }
  return parts;
}
