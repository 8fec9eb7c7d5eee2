#!/usr/bin/env node
import Module from "node:module";

// From Node 22.8 on, this caches the compiled code of all that is loaded afterwards, so later runs start sooner.
(Module as { enableCompileCache?: () => void }).enableCompileCache?.();

void import("./start.js").then(({ start }) => start());
