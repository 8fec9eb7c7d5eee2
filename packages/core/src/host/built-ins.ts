import { XmlError } from "../errors/xml-error";

interface BuiltIns {
  "node:buffer": typeof import("node:buffer");
  "node:fs": typeof import("node:fs");
  "node:stream/web": typeof import("node:stream/web");
  "node:process": NodeJS.Process;
  "node:util": typeof import("node:util");
  "node:v8": typeof import("node:v8");
  "node:worker_threads": typeof import("node:worker_threads");
}

/** Returns a Node module without an import that a bundler would see. Undefined in a browser and before Node 20.16. */
export function builtIn<Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return process?.getBuiltinModule?.(name) as BuiltIns[Name] | undefined;
}

/** The Node module that exports each web class. Jest's jsdom environment hides the globals. */
const NODE_MODULE_OF = {
  TextDecoder: "node:util",
  TextEncoder: "node:util",
  ReadableStream: "node:stream/web",
  TransformStream: "node:stream/web",
} as const;

type WebClasses = BuiltIns["node:util"] & BuiltIns["node:stream/web"];

/** Returns a web class such as `TextDecoder`. Throws if the runtime lacks it, so call this only when it is needed. */
export function webClass<Name extends keyof typeof NODE_MODULE_OF>(name: Name): WebClasses[Name] {
  const exporter: unknown = name in globalThis ? globalThis : builtIn(NODE_MODULE_OF[name]);
  const found = (exporter as Partial<WebClasses> | undefined)?.[name];
  if (found !== undefined) return found;
  throw new XmlError(
    "unsupported-runtime",
    `this runtime has no ${name}; install a polyfill that sets globalThis.${name}`,
  );
}

/**
 * Call this before a lazy `require`. Node's `realpath` looks at the result of the process's last `stat`, and stops
 * following links if that `stat` was of a pipe. A package that pnpm has linked then cannot find its own dependencies.
 */
export function forgetLastStat(): void {
  try {
    builtIn("node:fs")?.statSync("/");
  } catch {
    // A runtime that forbids this may still load the package.
  }
}
