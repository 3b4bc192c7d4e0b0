/** Files in the form that the WebAssembly module takes: read synchronously, by range. */

/** A file that is read on demand, one range at a time. */
export interface RangedFile {
  /** The file's name, or its path within a folder. */
  readonly name: string;
  /** The file's size in bytes. */
  readonly size: number;
  /** Returns exactly `length` bytes from `offset`. The range always lies within the file. */
  read(offset: number, length: number): Uint8Array;
}

export interface RangedFolder {
  readonly name: string;
  /** The folder's files, whose names are paths separated by `/`. */
  readonly files: RangedFile[];
}

/** A file or a folder. `innerPath` is a path inside an archive, separated by `/`. */
export type Entry = (RangedFile | RangedFolder) & { readonly innerPath?: string };

const BLOCK_BYTES = 1 << 16;
const MAX_BLOCKS = 256;

/** A cache of the most recently read blocks of all files, oldest first. */
const blocks = new Map<string, Uint8Array>();
let filesSeen = 0;

/**
 * Wraps a blob as a file. Each read of a blob is a round trip to another process, so small reads
 * are served from cached blocks.
 */
export function rangedBlob(name: string, blob: Blob, readWhole: (part: Blob) => Uint8Array): RangedFile {
  const file = filesSeen++;
  const direct = (offset: number, length: number): Uint8Array => {
    try {
      return readWhole(blob.slice(offset, offset + length));
    } catch (cause) {
      throw new Error("the browser cannot read it; if it has changed or moved, open it again", { cause });
    }
  };
  const read = (offset: number, length: number): Uint8Array => {
    const within = offset % BLOCK_BYTES;
    if (within + length > BLOCK_BYTES) return direct(offset, length);
    const key = `${file} ${offset - within}`;
    const block = blocks.get(key) ?? direct(offset - within, BLOCK_BYTES);
    blocks.delete(key);
    blocks.set(key, block);
    for (const oldest of blocks.keys()) {
      if (blocks.size <= MAX_BLOCKS) break;
      blocks.delete(oldest);
    }
    return block.subarray(within, within + length);
  };
  return { name, size: blob.size, read };
}

declare const FileReaderSync: (new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer }) | undefined;

/** Whether {@link readInWorker} works here. */
export const isWorker = typeof FileReaderSync === "function";

export function readInWorker(blob: Blob): Uint8Array {
  if (!FileReaderSync) throw new Error("this is not a worker");
  return new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));
}
