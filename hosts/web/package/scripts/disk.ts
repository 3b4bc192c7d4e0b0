/** Files and folders on a disk, in Node. */

import type * as Fs from "node:fs";
import type { Entry, RangedFile } from "../../files/ranged.ts";
import { RetrocelError } from "./error.ts";

/** A folder with more files than this is probably a whole disk, not a game. */
const MAX_FILES = 100_000;

export function onDisk(fs: typeof Fs, path: string): Entry {
  try {
    const inside = insideFile(fs, path);
    if (inside) return inside;
    const found = fs.statSync(path);
    if (found.isFile()) return ranged(fs, path, fs.realpathSync(path), found);
    if (found.isDirectory()) return { name: path, files: filesUnder(fs, fs.realpathSync(path)) };
    throw new Error("this is not a regular file");
  } catch (thrown) {
    throw new RetrocelError("io", `${path}: ${(thrown as Error).message}`);
  }
}

/**
 * Splits a path such as `sets.zip/a.mif` into an archive and the path inside it. Returns
 * `undefined` if the path does not continue inside a file.
 */
function insideFile(fs: typeof Fs, path: string): Entry | undefined {
  const separators = process.platform === "win32" ? /[\\/]/g : /\//g;
  for (const { index } of path.matchAll(separators)) {
    const outer = path.slice(0, index);
    const found = attempt(() => fs.statSync(outer));
    if (!found?.isFile()) continue;
    return {
      ...ranged(fs, outer, fs.realpathSync(outer), found),
      innerPath: path.slice(index + 1).replace(separators, "/"),
    };
  }
  return undefined;
}

function filesUnder(fs: typeof Fs, top: string): RangedFile[] {
  const files: RangedFile[] = [];
  /** The folders are keyed by real path, so that a loop of links ends. */
  const folders = new Map([[top, ""]]);
  for (const [folder, prefix] of folders) {
    for (const name of attempt(() => fs.readdirSync(folder)) ?? []) {
      const path = attempt(() => fs.realpathSync(`${folder}/${name}`));
      const found = path && attempt(() => fs.statSync(path));
      if (!path || !found) continue;
      if (found.isFile()) files.push(ranged(fs, prefix + name, path, found));
      if (found.isDirectory() && !folders.has(path)) folders.set(path, `${prefix}${name}/`);
      if (files.length + folders.size > MAX_FILES) throw new Error(`it is past the limit of ${MAX_FILES} files`);
    }
  }
  return files;
}

/** Returns `undefined` if `read` throws, so a dangling link or a locked folder counts as absent. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Wraps a file on the disk. The file is opened for each read, so there is nothing to close. */
function ranged(fs: typeof Fs, name: string, path: string, { size, mtimeMs }: Fs.Stats): RangedFile {
  const read = (offset: number, length: number): Uint8Array => {
    const file = fs.openSync(path, "r");
    try {
      const now = fs.fstatSync(file);
      if (now.size !== size || now.mtimeMs !== mtimeMs) throw new Error("the file changed while it was open");
      const bytes = new Uint8Array(length);
      return bytes.subarray(0, fs.readSync(file, bytes, 0, length, offset));
    } finally {
      fs.closeSync(file);
    }
  };
  return { name, size, read };
}
