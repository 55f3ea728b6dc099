// .ci/lint installs the two packages, and points NODE_PATH at them.
const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  { files: ["*.js"], ...js.configs.recommended },
  {
    files: ["*.js"],
    languageOptions: { globals: { ...globals.browser, ...globals.audioWorklet } },
    rules: {
      eqeqeq: "error",
      "no-shadow": "error",
      "prefer-const": "error",
      // What a speaker says or types must stay text.
      "no-restricted-properties": [
        "error",
        { property: "innerHTML" },
        { property: "outerHTML" },
        { property: "insertAdjacentHTML" },
      ],
    },
  },
];
