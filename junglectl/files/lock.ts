import { existsSync, readFileSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { Refusal } from "../../modules/support/refusal.js";
import { withFile } from "./disk.js";

/** A lock that names no process is being written, unless it is this old. */
const WRITTEN_WITHIN_MS = 2000;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function isHeld(lockPath: string): boolean {
  try {
    const pid = Number(readFileSync(lockPath, "utf8"));
    return pid > 0 ? isRunning(pid) : Date.now() - statSync(lockPath).mtimeMs < WRITTEN_WITHIN_MS;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return false;
    throw error;
  }
}

function create(lockPath: string): boolean {
  try {
    writeFileSync(lockPath, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

/**
 * Keeps other programs from a file that is read now and written later, and returns what lets it go. The lock names
 * its process, since a simulation can keep Node too busy to renew one that goes by age.
 */
export function lockFile(path: string): () => void {
  return withFile(path, () => {
    const exists = existsSync(path);
    if (exists && !statSync(path).isFile()) return () => {};
    const lockPath = `${exists ? realpathSync(path) : path}.lock`;
    const release = (): void => {
      process.off("exit", release);
      rmSync(lockPath, { force: true });
    };
    if (existsSync(lockPath) && !isHeld(lockPath)) rmSync(lockPath, { force: true });
    if (!create(lockPath)) throw new Refusal("it is in use by another junglectl; end that one first", "busy");
    process.on("exit", release);
    return release;
  });
}
