import { runCommand } from "../../../test/support/command";

test("check --recover lists every fault, and exits with 1", async () => {
  const { status, stdout, stderr } = await runCommand(["check", "--recover"], `<a>${"&\n".repeat(8)}</a>`);
  expect([status, stdout]).toEqual([1, "<stdin>: 8 faults\n"]);
  expect(stderr.match(/^<stdin>:\d+:\d+/gm)).toHaveLength(8);
});

test("check --recover passes a sound file", async () => {
  expect(await runCommand(["check", "--recover"], "<a/>")).toEqual({
    status: 0,
    stdout: "<stdin>: well-formed\n",
    stderr: "",
  });
});
