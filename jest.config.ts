import { readdirSync } from "node:fs";
import type { Config } from "jest";

const config: Config = {
  roots: ["<rootDir>/packages", "<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  transform: {
    "\\.ts$": [
      "ts-jest",
      {
        tsconfig: { isolatedModules: true, module: "commonjs", esModuleInterop: true, rootDir: "." },
        diagnostics: { ignoreCodes: [151002] },
      },
    ],
  },
  // Tests run on the source, whichever name they import it by.
  moduleNameMapper: {
    "^(\\.\\.?/.*)\\.js$": ["$1.js", "$1"],
    "^xmlpipe/pipeline$": "<rootDir>/packages/xmlpipe/src",
    "^xmlpipe(/\\w+)?$": "<rootDir>/packages/xmlpipe/src$1",
    "^@xmlpipe/(\\w+)$": "<rootDir>/packages/$1/src",
  },
  collectCoverageFrom: ["packages/*/src/**/*.ts"],
  coverageDirectory: "build/coverage",
  coverageReporters: ["text-summary", "html"],
  coverageThreshold: {
    global: {},
    ...Object.fromEntries(readdirSync("packages").map((name) => [`packages/${name}/src/`, { lines: 90 }])),
  },
  // Only a hung test should meet this: nothing is asserted by the clock.
  testTimeout: 120_000,
};

export default config;
