import { windowsDevice } from "../src/files/destination";

test("Windows' devices are known by their names, there and nowhere else", () => {
  const names = ["NUL", "out\\nul", "COM1:", "\\\\.\\pipe\\p", "null", "annul"];
  expect(names.map((name) => windowsDevice(name, "win32"))).toEqual([
    "\\\\.\\NUL",
    "\\\\.\\nul",
    "\\\\.\\COM1",
    names[3],
    null,
    null,
  ]);
  expect(windowsDevice("NUL", "linux")).toBeNull();
});
