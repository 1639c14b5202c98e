import js from "@eslint/js";
import globals from "globals";

// Scripts that are older than this check. Never add to the list.
const unchecked = [
  "buttons", "dialogs", "dom", "drawing", "editor", "files", "finder", "headline", "keys",
  "layer", "motion", "pane", "panel", "player", "pointer", "stage", "toolbar", "viewport", "why",
];

export default [
  { ignores: [".venv*/", ...unchecked.map((name) => `engine/regraft/editor/static/${name}.js`)] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: "error", "no-eval": "error", "no-var": "error", "prefer-const": "error" },
  },
];
