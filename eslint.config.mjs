import { readFileSync } from "node:fs";
import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** The packages, in the order of the table in docs/architecture.md. */
const PACKAGES =
  `core receiver attributes buffers parser xpath proxy filters serializer preserve tree select validator binding
  pipeline signature node cli xmlpipe`.split(/\s+/);

/** The packages that may use Node's modules. */
const FOR_NODE = ["signature", "node", "cli"];

/** A package may import the earlier ones that its package.json names. */
function mayImport(name) {
  const { dependencies = {} } = JSON.parse(readFileSync(`packages/${name}/package.json`, "utf8"));
  return PACKAGES.slice(0, PACKAGES.indexOf(name)).filter((earlier) => `@xmlpipe/${earlier}` in dependencies);
}

/** The folders of a package, in order. Each may import only from earlier groups, and from files outside the folders. */
const layers = {
  core: ["lexical", "errors", "host", "charsets"],
  xpath: ["syntax", "evaluate", "stream"],
  select: ["match", ["read", "edit"]],
  validator: [["report", "regex"], "content", ["dtd", "datatypes"], "schema", "compile", "run"],
  parser: [
    "text",
    "run",
    "encoding",
    "entities",
    ["dtd", "tags"],
    "push",
    "scanner",
    "recovery",
    ["saxes", "input"],
  ],
};

const PRESERVE_PARTS = /^(attempt|copier|finder|follower|rewriter|shortcut|source|splicer|tape)$/;

function folderRules(name) {
  return layers[name].flatMap((group, i) => {
    const below = layers[name].slice(0, i).flat();
    return [group].flat().map((folder) =>
      importRule(name, `packages/${name}/src/${folder}/**`, {
        more: [
          {
            regex: `^\\.\\./(?!(${below.join("|")})/).*/`,
            message: `${folder}/ may import only from: ${below.join(", ") || "itself"}.`,
          },
        ],
      }),
    );
  });
}

function importRule(name, files, { node = false, more = [] }) {
  const patterns = [
    ...more,
    {
      regex: `^(xmlpipe|@xmlpipe/(?!(${mayImport(name).join("|")})$))`,
      message: `${name} may import only: ${mayImport(name).join(", ") || "nothing"}.`,
    },
    { regex: "^\\.\\./.*\\b(src|lib)\\b", message: "Import another package by its name." },
  ];
  const nodeOnly = {
    regex: `^(node:.*|${builtinModules.join("|")})$`,
    message: "Only the packages signature, node and cli may import Node's modules.",
  };
  return {
    files: [files],
    rules: {
      "no-restricted-imports": ["error", { patterns: node ? patterns : [...patterns, nodeOnly] }],
      "no-restricted-globals": node ? "off" : ["error", "Buffer", "process"],
    },
  };
}

export default defineConfig(
  {
    ignores: [
      "dist",
      "build",
      "packages/*/lib",
      "examples/browser/bundle",
      "**/*.generated.ts",
      "test/released",
    ],
  },
  js.configs.recommended,
  { files: ["**/*.cjs"], languageOptions: { sourceType: "commonjs" } },
  {
    files: ["**/*.ts"],
    ignores: ["**/test/**"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      curly: ["error", "multi-line"],
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-confusing-void-expression": [
        "error",
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      "@typescript-eslint/no-unnecessary-condition": ["error", { allowConstantLoopConditions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", varsIgnorePattern: "^_$" }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      // Overloads follow the Java classes one for one.
      "@typescript-eslint/unified-signatures": "off",
      // A generic overload lets a subclass keep the narrower signature that it was written against.
      "@typescript-eslint/no-unnecessary-type-parameters": "off",
      // Bytes are compared with const enums, which the compiler inlines across files.
      "@typescript-eslint/no-unsafe-enum-comparison": "off",
    },
  },
  { files: ["**/test/**/*.ts"], extends: [tseslint.configs.recommended] },
  PACKAGES.map((name) => importRule(name, `packages/${name}/src/**`, { node: FOR_NODE.includes(name) })),
  Object.keys(layers).map(folderRules),
  {
    files: ["packages/preserve/src/**"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: `AssignmentExpression > MemberExpression.left:matches([object.name=${PRESERVE_PARTS}], [object.property.name=${PRESERVE_PARTS}])`,
          message: "Each field of preserve has one owner: call a method of that part.",
        },
      ],
    },
  },
);
