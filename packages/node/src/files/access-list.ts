/**
 * Gives an open file the ACL and the extended attributes of another. Node has no call for that, but GNU's cp has.
 * Returns false if that failed; where the system offers no way, nothing is known to be lost.
 */
export async function copyAccessList(from: string, to: number): Promise<boolean> {
  if (process.platform !== "linux") return true;
  // Loaded only here, so that other runs start sooner.
  const { spawnSync } = await import("node:child_process");
  // By its descriptor, since in a shared folder its name could be made to lead elsewhere.
  const args = ["--attributes-only", "--preserve=mode,xattr", "--", from, "/proc/self/fd/3"];
  const { error, status, stderr } = spawnSync("cp", args, {
    stdio: ["ignore", "ignore", "pipe", to],
    env: { PATH: "/usr/bin:/bin", LC_ALL: "C" },
    encoding: "utf8",
  });
  if (error !== undefined) return (error as NodeJS.ErrnoException).code === "ENOENT";
  return status === 0 || /unrecognized option|without xattr support|not supported/i.test(stderr);
}
