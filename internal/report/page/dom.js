// Builds the page's elements. A project's text only ever becomes text nodes.

import { needsWithId, report, severities, verdicts } from "./model.js";
/** @import {Need, Result, Severity, Test, Tracing, Verdict} from "./model.js" */

/** @typedef {Node | string | false | undefined} Child */

/** The characters that act without being seen, but for the tab. */
const hiddenCharacters = /(?!\t)[\p{Cc}\p{Bidi_Control}\u200b\u2028\u2029\u2060\ufeff\u{e0000}-\u{e007f}]/gu;

/** Each state has a shape, so that none is told by colour alone. */
export const signs = {
  confirmed: "✓", contradicted: "✕", unchecked: "?",
  error: "✕", warning: "▲", note: "i",
  record: "●", marker: "◐", missing: "○",
  passed: "✓", failed: "✕", skipped: "–", "not-run": "○",
};

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string | Record<string, string>} attributes a string is the class
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function el(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(typeof attributes === "string" ? { class: attributes } : attributes)) {
    if (value) element.setAttribute(name, value);
  }
  for (const child of children) {
    if (child) element.append(typeof child === "string" ? spelledOut(child) : child);
  }
  return element;
}

/**
 * @param {string} text
 * @returns {string}
 */
function spelledOut(text) {
  return text.replace(hiddenCharacters, (c) => `\\u${(c.codePointAt(0) ?? 0).toString(16).padStart(4, "0")}`);
}

/**
 * @param {string} text
 * @returns {Child[]} text with what it has in backticks as code
 */
export function prose(text) {
  return text.split(/`{1,2}([^`]+)`{1,2}/).map((part, i) => (i % 2 ? el("code", "", part) : part));
}

/**
 * @param {number} n
 * @returns {string}
 */
export function figure(n) {
  return n.toLocaleString("en");
}

/**
 * @param {number} n
 * @param {string} noun
 * @returns {string}
 */
export function count(n, noun) {
  return `${figure(n)} ${noun}${n === 1 ? "" : "s"}`;
}

/**
 * @param {Verdict | Severity | Tracing | Result} state
 * @param {string} [label]
 * @returns {HTMLElement}
 */
export function badge(state, label = state) {
  return el("span", `badge ${state}`, el("span", { "aria-hidden": "true" }, signs[state]), label);
}

/**
 * @param {Need} need
 * @returns {HTMLElement[]} a badge for each verdict and severity that the record has
 */
export function tallies(need) {
  const claims = Object.groupBy(need.claims, (claim) => claim.verdict);
  const findings = Object.groupBy(need.findings, (finding) => finding.severity);
  return [
    ...verdicts.flatMap((v) => (claims[v] ? badge(v, `${claims[v].length} ${v}`) : [])),
    ...severities.flatMap((s) => (findings[s] ? badge(s, count(findings[s].length, s)) : [])),
  ];
}

/**
 * @param {string} view
 * @param {Record<string, string>} parameters
 * @returns {string}
 */
export function address(view, parameters) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value)).toString();
  return `#${view}${query && "?"}${query}`;
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function recordLink(id) {
  if (needsWithId(id).length === 0) return el("span", "id", id, el("span", "muted", " (no such record)"));
  return el("a", { class: "id", href: address("record", { id }) }, id || "(no id)");
}

/**
 * @param {{path: string, line: number}} at
 * @returns {HTMLElement}
 */
export function placeOf(at) {
  return el("span", "place", at.path && at.line ? `${at.path}:${at.line}` : at.path);
}

/**
 * @param {Test} test
 * @returns {Child[]} the test with its place, and its result if results were given
 */
export function testEntry(test) {
  return [report.results && badge(test.result), el("div", "grow", el("div", "symbol", test.name), placeOf(test))];
}

/**
 * @param {string} title
 * @param {string} lead
 * @returns {HTMLElement}
 */
export function heading(title, lead) {
  return el("header", "intro", el("h2", { tabindex: "-1" }, title), el("p", "muted", lead));
}
