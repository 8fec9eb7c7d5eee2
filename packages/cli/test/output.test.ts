import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { gunzipSync, gzipSync } from "node:zlib";
import { BIN, lines, runCommand } from "../../../test/support/command";
import { describeWith } from "../../../test/support/external";
import { temporaryFolder } from "../../../test/support/folder";
import { posixTest } from "../../../test/support/system";

const path = temporaryFolder({
  "in.xml": `<r>${"<i>text</i>".repeat(1000)}</r>`,
  "a.xml": "<a/>",
  "empty/.keep": "",
});
const read = (name) => fs.readFileSync(path(name), "utf8");
const shell = (script) =>
  spawnSync("bash", ["-c", `xmlpipe() { "${process.execPath}" "${BIN}" "$@"; }; ${script}`], {
    cwd: path(),
    encoding: "utf8",
  });
const writeTo = (name, ...flags) => runCommand(["filter", "-o", path(name), ...flags], "<new/>");

posixTest.each(["> cut", "-o cut", "-o /dev/fd/3 3> cut"])(
  "output that is cut short is a failure: %s",
  (target) => {
    expect(shell(`ulimit -f 4; xmlpipe select i in.xml ${target}`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/cannot write .*too large/),
    });
  },
);

posixTest.each([
  "/dev/stdout >> log",
  "/dev/stderr 2>> log",
  "/dev/fd/5 5>> log",
  "/dev/fd/5 5>&1 | cat >> log",
])("-o %s adds to the log", (target) => {
  expect(shell(`echo old > log; xmlpipe filter a.xml -o ${target}`).status).toBe(0);
  expect(read("log")).toBe("old\n<a/>\n");
});

posixTest("-o keeps the owner, the group and the mode", async () => {
  fs.writeFileSync(path("owned.xml"), "", { mode: 0o640 });
  if (process.getuid() === 0) fs.chownSync(path("owned.xml"), 1234, 5678);
  const { uid, gid, mode } = fs.statSync(path("owned.xml"));
  expect(await writeTo("owned.xml")).toEqual(lines());
  expect([read("owned.xml"), fs.statSync(path("owned.xml"))]).toMatchObject(["<new/>\n", { uid, gid, mode }]);
});

test("-o warns that it parts a file from its hard links", async () => {
  fs.writeFileSync(path("one.xml"), "old");
  fs.linkSync(path("one.xml"), path("two.xml"));
  expect(await writeTo("one.xml", "--strict")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("hard links"),
  });
  expect(read("one.xml")).toBe("old");
});

posixTest("-o writes through a dangling link", async () => {
  fs.symlinkSync("absent.xml", path("dangling.xml"));
  await writeTo("dangling.xml");
  expect([fs.lstatSync(path("dangling.xml")).isSymbolicLink(), read("absent.xml")]).toEqual([
    true,
    "<new/>\n",
  ]);
});

test.each(["icon.svgz", "packed.dia"])("%s stays gzip when it is rewritten in place", async (name) => {
  fs.writeFileSync(path(name), gzipSync("<a><b/></a>"));
  await runCommand(["filter", path(name), "--drop", "b", "-o", path(name)]);
  expect(String(gunzipSync(fs.readFileSync(path(name))))).toBe("<a/>\n");
});

posixTest("a run that fails at once leaves no temporary file", () => {
  expect(
    shell("for i in 1 2 3; do xmlpipe select a absent --as xml --field x=y -o empty/out; done").status,
  ).toBe(2);
  expect(fs.readdirSync(path("empty"))).toEqual([".keep"]);
});

posixTest.each(["SIGTERM", "SIGHUP", "SIGALRM"])("%s leaves no temporary file", async (signal) => {
  const child = spawn(process.execPath, [BIN, "filter", "-o", path("empty/out")]);
  while (fs.readdirSync(path("empty")).length < 2) await setTimeout(10);
  child.kill(signal);
  expect([await once(child, "exit"), fs.readdirSync(path("empty"))]).toEqual([[null, signal], [".keep"]]);
});

posixTest("matches that are too long for one string in all are printed", () => {
  fs.writeFileSync(path("nested.xml"), "<a>".repeat(3000) + "x".repeat(200_000) + "</a>".repeat(3000));
  expect(shell("set -o pipefail; xmlpipe select a nested.xml --as text | wc -c | tr -d ' '")).toMatchObject(
    lines(3000 * 200_001),
  );
});

posixTest.each([
  ["check --parser saxes a.xml", "a.xml: well-formed"],
  ["check --parser saxes <(cat a.xml)", "well-formed"],
  ["filter a.xml --output-encoding Shift_JIS", "<a/>"],
  ["filter <(cat a.xml) --output-encoding EUC-JP -o /dev/stdout", "<a/>"],
])("a linked package is found beside a pipe: %s", (args, printed) => {
  expect(shell(`xmlpipe ${args} | cat`)).toMatchObject({
    stdout: expect.stringContaining(printed),
    stderr: "",
  });
});

describe.each(["SIGINT", "SIGTERM"])("%s ends a run over many small files", (signal) => {
  const COUNT = 1000;
  const names = Array.from({ length: COUNT }, (_, i) => `${i}.xml`);

  async function interrupt(folder, args, hasBegun) {
    const child = spawn(process.execPath, [BIN, ...args], { cwd: path(folder) });
    const exit = once(child, "exit");
    while (!hasBegun()) await setTimeout(1);
    child.kill(signal);
    expect(await exit).toEqual([null, signal]);
    expect(fs.readdirSync(path(folder)).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  }

  posixTest("with --in-place", async () => {
    fs.mkdirSync(path(signal));
    for (const name of names) fs.writeFileSync(path(`${signal}/${name}`), "<a><b/></a>");
    const isDone = (name) => read(`${signal}/${name}`) === "<a/>\n";
    await interrupt(signal, ["filter", "--drop", "b", "--in-place", ...names], () => isDone(names[0]));
    expect(isDone(names.at(-1))).toBe(false);
  });

  posixTest("with split", async () => {
    const folder = `split-${signal}`;
    fs.mkdirSync(path(folder));
    await interrupt(folder, ["split", "i", path("in.xml"), "--every", "1", "-o", "%d"], () =>
      fs.existsSync(path(`${folder}/1`)),
    );
    expect(fs.existsSync(path(`${folder}/${COUNT}`))).toBe(false);
  });
});

test("-o warns before it replaces a read-only file", async () => {
  fs.writeFileSync(path("locked.xml"), "old", { mode: 0o444 });
  expect([(await writeTo("locked.xml", "--strict")).status, read("locked.xml")]).toEqual([1, "old"]);
  expect(await writeTo("locked.xml")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("read-only"),
  });
  expect([read("locked.xml"), fs.statSync(path("locked.xml")).mode & 0o777]).toEqual(["<new/>\n", 0o444]);
});

describeWith("/usr/bin/setfacl", "install the package acl to test that ACLs are kept")(
  "-o keeps the ACL",
  () => {
    posixTest.each([
      ["of the file", "chmod 600 f; setfacl -m u:1234:rw f"],
      ["that the file lacks, whatever its folder gives", "chmod 640 f; setfacl -d -m u:1234:rw ."],
    ])("%s", (_, setUp) => {
      const script = `cd $(mktemp -d -p .); echo old > f; ${setUp}; getfacl f > ../before; xmlpipe filter ../a.xml -o f; cat f; getfacl f | diff ../before -`;
      expect(shell(script)).toMatchObject(lines("<a/>"));
    });
  },
);

describeWith("/proc/self/fd", "run on Linux to see which files are open")(
  "the input is closed before it is replaced",
  () => {
    posixTest.each([[String], [gzipSync]])("when --limit leaves it unread: %#", async (pack) => {
      const items = Array.from({ length: 100_000 }, (_, i) => `<i>${i}</i>`);
      fs.writeFileSync(path("large.xml"), pack(`<r>${items.join("")}</r>`));
      const spy = `const fs = require("fs"), { renameSync } = fs;
      fs.renameSync = (from, to) => {
        const open = fs.readdirSync("/proc/self/fd").filter((fd) => fs.existsSync("/proc/self/fd/" + fd) && fs.readlinkSync("/proc/self/fd/" + fd) === to);
        console.log(open.length);
        renameSync(from, to);
      };`;
      fs.writeFileSync(path("spy.js"), spy);
      expect(
        shell("NODE_OPTIONS=--require=./spy.js xmlpipe select i large.xml --limit 1 -o large.xml"),
      ).toMatchObject(lines(0));
    });
  },
);
