import { deleteTemporaryFiles } from "@xmlpipe/node";

/** The signals that end a process and can be caught. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR2", "SIGALRM", "SIGXCPU"] as const;

let isWatching = false;

function onSignal(signal: NodeJS.Signals): void {
  deleteTemporaryFiles();
  // With the handler gone, the signal ends the process as it usually does.
  process.off(signal, onSignal);
  process.kill(process.pid, signal);
}

/**
 * Deletes the temporary files when a signal ends the process. The handlers stay installed, since removing one would
 * lose a pending signal.
 */
export function watchSignals(): void {
  if (isWatching) return;
  isWatching = true;
  for (const signal of SIGNALS) process.on(signal, onSignal);
}
