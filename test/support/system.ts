/** Windows has no signals to send, no modes and no bash, and only some of its users may make symbolic links. */
export const isPosix = process.platform !== "win32";

/** `test` for what needs one of those. */
export const posixTest = isPosix ? test : test.skip;
