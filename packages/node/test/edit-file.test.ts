import {
  chmodSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { editFile } from "xmlpipe/node";
import { temporaryFolder } from "../../../test/support/folder";
import { posixTest } from "../../../test/support/system";

const XML = "<?xml version='1.0' encoding='ISO-8859-1'?>\r\n<r  k='é'>\r\n\t<v>1</v>\r\n</r>\r\n";
const [BEFORE, AFTER] = [XML, XML.replace(">1<", ">2<")].map((text) => Buffer.from(text, "latin1"));
const NAMES = ["a", "same", "real", "failed", "raced", "locked"];
const path = temporaryFolder({
  ...Object.fromEntries(NAMES.map((name) => [name, BEFORE])),
  packed: gzipSync(BEFORE),
  bad: "<r>",
});

async function bump(document) {
  await setImmediate();
  document.find("/r/v").text = 2;
}

afterEach(() => expect(readdirSync(path()).filter((name) => name.endsWith(".tmp"))).toEqual([]));

test("it awaits the change, keeps the file's mode, and leaves the process's signals alone", async () => {
  const listeners = () => ["SIGINT", "exit"].map((event) => process.listenerCount(event));
  const before = listeners();
  chmodSync(path("a"), 0o640);
  const { mode } = statSync(path("a"));
  expect(await editFile(pathToFileURL(path("a")), bump)).toBe(true);
  expect([readFileSync(path("a")), statSync(path("a")).mode, listeners()]).toEqual([AFTER, mode, before]);
});

test("a file that would be the same is not touched", async () => {
  const { ino } = statSync(path("same"));
  expect(await editFile(path("same"), (document) => (document.find("//v").text = 1))).toBe(false);
  expect(statSync(path("same")).ino).toBe(ino);
});

test("gzip stays gzip", async () => {
  await editFile(path("packed"), bump);
  expect(gunzipSync(readFileSync(path("packed")))).toEqual(AFTER);
});

posixTest("a link stays a link", async () => {
  symlinkSync("real", path("link"));
  await editFile(path("link"), bump);
  expect([readFileSync(path("real")), lstatSync(path("link")).isSymbolicLink()]).toEqual([AFTER, true]);
});

test("a failure leaves the file as it was", async () => {
  const stop = new AbortController();
  await expect(editFile(path("failed"), () => Promise.reject(new Error("mine")))).rejects.toThrow("mine");
  await expect(editFile(path("failed"), ({ root }) => root.append("\0"))).rejects.toMatchObject({
    name: "XmlError",
  });
  const abort = (document) => bump(document).then(() => stop.abort("stopped"));
  await expect(editFile(path("failed"), abort, { signal: stop.signal })).rejects.toBe("stopped");
  expect(readFileSync(path("failed"))).toEqual(BEFORE);
});

test("a fault names the file, and only a regular file can be edited", async () => {
  await expect(editFile(path("bad"), bump)).rejects.toMatchObject({
    code: "unexpected-end",
    systemId: path("bad"),
  });
  await expect(editFile(path(), bump)).rejects.toThrow("not a regular file");
  await expect(editFile(path("none"), bump)).rejects.toMatchObject({ code: "ENOENT" });
});

test("what another program has written meanwhile is not lost", async () => {
  const race = (document) => bump(document).then(() => writeFileSync(path("raced"), "<theirs/>"));
  await expect(editFile(path("raced"), race)).rejects.toMatchObject({ code: "file-conflict" });
  expect(readFileSync(path("raced"), "utf8")).toBe("<theirs/>");
});

test("it warns of what replacing loses", async () => {
  const codes = [];
  linkSync(path("locked"), path("twin"));
  chmodSync(path("locked"), 0o444);
  await editFile(path("locked"), bump, { onWarning: ({ code }) => codes.push(code) });
  expect(codes).toEqual(["read-only-file", "file-changed"]);
});

test("a file that was deleted meanwhile is a conflict, and stays deleted", async () => {
  writeFileSync(path("gone.xml"), "<r/>");
  const change = ({ root }) => ((root.text = "x"), rmSync(path("gone.xml")));
  await expect(editFile(path("gone.xml"), change)).rejects.toMatchObject({ code: "file-conflict" });
  expect(readdirSync(path()).filter((name) => name.includes("gone"))).toEqual([]);
});
