/**
 * Copies the ACL and extended attributes of the file `from` to the open file `to`. Node has no API for that, so this
 * runs GNU cp. Returns false if the copy failed. Returns true if the system has no way to copy them, since nothing is
 * known to be lost.
 */
export async function copyAccessList(from: string, to: number): Promise<boolean> {
  if (process.platform !== "linux") return true;
  // Loaded only here, so that other runs start sooner.
  const { spawnSync } = await import("node:child_process");
  // The target is given by its descriptor, since in a shared folder someone could replace its name with a link.
  const args = ["--attributes-only", "--preserve=mode,xattr", "--", from, "/proc/self/fd/3"];
  const { error, status, stderr } = spawnSync("cp", args, {
    stdio: ["ignore", "ignore", "pipe", to],
    env: { PATH: "/usr/bin:/bin", LC_ALL: "C" },
    encoding: "utf8",
  });
  if (error !== undefined) return (error as NodeJS.ErrnoException).code === "ENOENT";
  return status === 0 || /unrecognized option|without xattr support|not supported/i.test(stderr);
}
