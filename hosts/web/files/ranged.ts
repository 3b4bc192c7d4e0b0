/** Files as the WebAssembly module takes them: read by range, without waiting. */

export interface RangedFile {
  readonly name: string;
  /** In bytes. */
  readonly size: number;
  /** Exactly `length` bytes. The range lies within the size. */
  read(offset: number, length: number): Uint8Array;
}

export interface RangedFolder {
  readonly name: string;
  /** Their names are paths, with `/`. */
  readonly files: RangedFile[];
}

/** `innerPath` goes on inside an archive, with `/`. */
export type Entry = (RangedFile | RangedFolder) & { readonly innerPath?: string };

const BLOCK_BYTES = 1 << 16;
const MOST_BLOCKS = 256;

/** The blocks that were read last, of any file, oldest first. */
const blocks = new Map<string, Uint8Array>();
let filesSeen = 0;

/** Each read of a blob is a trip to another process, so small ones are served from blocks. */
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
      if (blocks.size <= MOST_BLOCKS) break;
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
