const js = require("@eslint/js");
const globals = require("globals");

// A project's text must never be parsed as markup.
const markupSinks = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "write"];

module.exports = [
  js.configs.recommended,
  {
    files: ["*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-shadow": "error",
      "no-restricted-properties": ["error", ...markupSinks.map((property) => ({ property }))],
      "prefer-const": "error",
    },
  },
];
