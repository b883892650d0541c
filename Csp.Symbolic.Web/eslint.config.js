import css from "@eslint/css";
import js from "@eslint/js";
import html from "@html-eslint/eslint-plugin";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";

const parsesMarkup = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default defineConfig(
  globalIgnores(["bin", "obj", "wwwroot/katex"]),
  {
    files: ["**/*.js"],
    extends: [js.configs.recommended],
    languageOptions: { globals: { ...globals.browser, katex: "readonly" } },
    rules: {
      curly: "error",
      eqeqeq: "error",
      "no-restricted-properties": [
        "error",
        ...parsesMarkup.map((property) => ({ property, message: "A user's text must stay text." })),
      ],
    },
  },
  { files: ["**/*.css"], language: "css/css", extends: [css.configs.recommended] },
  {
    files: ["**/*.html"],
    plugins: { html },
    language: "html/html",
    extends: ["html/recommended"],
    rules: {
      // A browser that does not know autocapitalize ignores it.
      "html/use-baseline": "off",
      // Prettier lays the markup out.
      "html/attrs-newline": "off",
      "html/element-newline": "off",
      "html/indent": "off",
      "html/no-extra-spacing-tags": "off",
      "html/require-closing-tags": ["error", { selfClosing: "always" }],
    },
  },
);
