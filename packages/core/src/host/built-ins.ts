interface BuiltIns {
  "node:buffer": typeof import("node:buffer");
  "node:fs": typeof import("node:fs");
  "node:stream/web": typeof import("node:stream/web");
  "node:process": NodeJS.Process;
  "node:util": typeof import("node:util");
  "node:v8": typeof import("node:v8");
  "node:worker_threads": typeof import("node:worker_threads");
}

/** One of Node's modules, from 20.16 on; undefined in a browser. No bundler sees this as an import. */
export function builtIn<Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return process?.getBuiltinModule?.(name) as BuiltIns[Name] | undefined;
}

/** The web's classes. Jest's jsdom environment hides the global ones, but Node still has them in its modules. */
export function webClasses<Name extends "node:util" | "node:stream/web">(home: Name): BuiltIns[Name] {
  const isGlobal = (home === "node:util" ? "TextDecoder" : "TransformStream") in globalThis;
  return ((isGlobal ? undefined : builtIn(home)) ?? globalThis) as BuiltIns[Name];
}

/**
 * Call it before a late `require`. Node's `realpath` looks at the result of the process's last `stat`, and stops
 * following links if that was of a pipe. A package that pnpm has linked then cannot find its own dependencies.
 */
export function forgetLastStat(): void {
  try {
    builtIn("node:fs")?.statSync("/");
  } catch {
    // A runtime that forbids this may still load the package.
  }
}
