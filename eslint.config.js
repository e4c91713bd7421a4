import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import { floors } from "./scripts/lint/floors.js";
import { freezeGenerators } from "./scripts/lint/freeze-generators.js";

const compat = { regex: "/compat/", message: "Only programs written for an earlier release use compat/." };
const forbid = (...patterns) => ({ "no-restricted-imports": ["error", { patterns: [compat, ...patterns] }] });

const calls = (names) =>
  `CallExpression > MemberExpression.callee[object.type!="ThisExpression"][property.name=/^(${names})$/]`;

const packages = { regex: "^[^.]", message: "This code also runs on XS and in a browser: no packages." };
const host = { regex: "/(simulator|junglectl)/", message: "The firmware knows the world through its ports." };
const esp32 = { regex: "/esp32/", message: "Only main.ts opens the real hardware." };
const oneChip = {
  regex: "/chips/(?!catalogue/|m51285bfp/driver)[^/]+/",
  message: "Go through chips/catalogue/.",
};
const registers = { regex: "/chips/(register|bus-chip)", message: "Only chips/ knows a register." };
const firmware = {
  regex: "/(chips|junglectl|boards)/|/modules/(?!hardware/)",
  message: "The simulator has its own reading of the datasheets; it shares the ports and nothing else.",
};
const node = { regex: "^node:", message: "This code also runs in a browser." };
const markup = {
  selector:
    ":matches(Identifier, JSXIdentifier)[name=/^(dangerouslySetInner|inner|outer|insertAdjacent)HTML$/]",
  message: "Text from a set or a file is never markup.",
};
const hiddenMethod = {
  selector: "MethodDefinition > PrivateIdentifier.key",
  message:
    "Use `private`: XS gives each instance a slot for every #method, and nothing can freeze its prototype.",
};
const pattern = {
  selector: `:matches(Literal[regex], Identifier[name="RegExp"], ${calls("match|matchAll|search")})`,
  message: "XS's matcher runs out of memory on a long word: use support/characters.",
};
const sort = {
  selector: calls("sort|toSorted"),
  message:
    "On the ESP32 a typed array's sort is quadratic and hangs on an empty one, and no sort yields: keep the order as you go.",
};
const blockingCall = {
  selector: 'CallExpression[callee.name="finishNow"]',
  message: "Long work has one form, in steps: use `yield*`. No other task can run while this blocks.",
};

const random = { object: "Math", property: "random" };
const stringify = {
  object: "JSON",
  property: "stringify",
  message: "Use toJson, which takes objects in flash too.",
};

export default defineConfig(
  { ignores: ["dist", "build"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ["**/*.{js,cjs}"], languageOptions: { globals: globals.node } },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["main.ts", "{chips,modules,simulator,junglectl,compat}/**/*.{ts,tsx}"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["{chips,modules,simulator}/**/*.ts"],
    ignores: ["modules/esp32/**"],
    rules: {
      "no-restricted-globals": [
        "error",
        ...["Date", "setTimeout", "setInterval", "performance", "process", "Buffer", "console"],
        ...["structuredClone", "TextEncoder", "TextDecoder"],
      ],
      "no-restricted-properties": ["error", random],
    },
  },
  {
    files: ["{chips,modules}/**/*.ts"],
    plugins: { jungle: { rules: { floors, "freeze-generators": freezeGenerators } } },
    rules: {
      "jungle/floors": "error",
      "jungle/freeze-generators": "error",
      "no-restricted-syntax": ["error", hiddenMethod, pattern, sort, blockingCall],
      "no-restricted-properties": ["error", random, stringify],
    },
  },
  { files: ["chips/**/*.ts"], rules: forbid(packages, host, esp32) },
  { files: ["modules/**/*.ts"], rules: forbid(packages, host, esp32, oneChip, registers) },
  { files: ["main.ts", "modules/esp32/**/*.ts"], rules: forbid(host, oneChip, registers) },
  { files: ["simulator/**/*.ts"], rules: forbid(packages, firmware) },
  { files: ["junglectl/**/*.{ts,tsx}"], rules: forbid(esp32, oneChip, registers) },
  // A capture is read through the drivers' maps, whichever the chip.
  { files: ["junglectl/interpretation/*.ts"], rules: forbid(esp32, oneChip, node) },
  {
    files: ["junglectl/page/**/*.{ts,tsx}"],
    rules: {
      ...forbid(esp32, oneChip, registers, node),
      "no-restricted-syntax": ["error", markup],
    },
  },
);
