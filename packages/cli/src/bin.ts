#!/usr/bin/env node
import { fstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { descriptorStream } from "./destination";
import { main } from "./main";

const { version } = JSON.parse(readFileSync(join(__dirname, "../../package.json"), "utf8")) as {
  version: string;
};

const streams = {
  // A getter, since the mere making of this stream changes how a shared terminal or pipe behaves.
  get stdin() {
    return process.stdin;
  },
  stdout: fstatSync(1).isFile() ? descriptorStream(1) : process.stdout,
  stderr: process.stderr,
};

void main(process.argv.slice(2), streams, version).then((status) => (process.exitCode = status));
