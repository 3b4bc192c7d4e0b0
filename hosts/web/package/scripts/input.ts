/** From whatever holds a game to files that can be read by range. */

import { type Entry, isWorker, type RangedFile, rangedBlob, readInWorker } from "../../files/ranged.ts";
import { refusal, text, ticks } from "./checks.ts";
import { node } from "./core.ts";
import { onDisk } from "./disk.ts";
import { RetrocelError } from "./error.ts";

export type { RangedFile };

/** They are copied. */
export type Bytes = ArrayBuffer | ArrayBufferView;

/** What can be opened at once: a path in Node, one file, or a folder as an object from paths to files. */
export type SyncInput = string | Bytes | RangedFile | { readonly [path: string]: Bytes | RangedFile };

/** Also a `File` or `Blob`, or the files of an `<input>`, which may be a folder's. */
export type Input = SyncInput | Blob | Iterable<File> | { readonly [path: string]: Bytes | RangedFile | Blob };

/** Outside a worker, blobs of at most this many bytes in all are read whole, without holding up the page. */
const MOST_READ_WHOLE = 128 << 20;

type Leaf = Bytes | RangedFile | Blob;

const isBytes = (value: unknown): value is Bytes => value instanceof ArrayBuffer || ArrayBuffer.isView(value);
const isRanged = (value: unknown): value is RangedFile => typeof (value as RangedFile | undefined)?.read === "function";
const isLeaf = (value: unknown): value is Leaf => isBytes(value) || isRanged(value) || value instanceof Blob;

function inMemory(name: string, bytes: Uint8Array): RangedFile {
  return { name, size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

function rangedNow(name: string, leaf: Leaf): RangedFile {
  if (leaf instanceof ArrayBuffer) return inMemory(name, new Uint8Array(leaf.slice(0)));
  if (ArrayBuffer.isView(leaf)) {
    return inMemory(name, new Uint8Array(leaf.buffer, leaf.byteOffset, leaf.byteLength).slice());
  }
  if (isRanged(leaf)) {
    return {
      name: text("a file's name", name),
      size: ticks(`the size of ${name}`, leaf.size),
      read: leaf.read.bind(leaf),
    };
  }
  if (leaf instanceof Blob && isWorker) return rangedBlob(name, leaf, readInWorker);
  if (leaf instanceof Blob && "XMLHttpRequest" in globalThis) return rangedBlob(name, leaf, readInPage);
  throw refusal(name, "bytes, or an object with `name`, `size` and `read`", leaf);
}

/** A page's only way to read without waiting. The address is the blob's own, so nothing is sent anywhere. */
function readInPage(blob: Blob): Uint8Array {
  // Without a byte in front, data that starts like a byte order mark would be decoded as text.
  const [request, address] = [new XMLHttpRequest(), URL.createObjectURL(new Blob(["-", blob]))];
  try {
    request.open("GET", address, false);
    request.overrideMimeType("text/plain; charset=x-user-defined");
    request.send();
  } finally {
    URL.revokeObjectURL(address);
  }
  const letters = request.responseText;
  const bytes = new Uint8Array(letters.length - 1);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i + 1);
  return bytes;
}

/** Its files by name, and the name of their folder if there is one. */
function leavesOf(input: Exclude<Input, string>): [[string, Leaf][], string | undefined] {
  if (isLeaf(input)) return [[["name" in input ? input.name : "the bytes", input]], undefined];
  if (typeof input !== "object" || input === null) throw refusal("the input", "bytes, a file or a folder", input);
  const leaves: [string, Leaf][] =
    Symbol.iterator in input
      ? [...input].map((file) => [file?.webkitRelativePath || file?.name || "each file", file])
      : Object.entries(input);
  if (leaves.length === 0) throw new RetrocelError("argument", "no file was given");
  return [leaves, Symbol.iterator in input && leaves.length === 1 ? undefined : "the files"];
}

function gathered(files: RangedFile[], folder: string | undefined): Entry {
  return folder === undefined && files[0] ? files[0] : { name: folder ?? "", files };
}

/** @internal */
export function entryNow(input: SyncInput): Entry {
  if (typeof input === "string") {
    if (!node) throw new RetrocelError("argument", `${input}: a path can be opened only in Node (give its bytes)`);
    return onDisk(node, input);
  }
  const [leaves, folder] = leavesOf(input);
  return gathered(
    leaves.map(([name, leaf]) => rangedNow(name, leaf)),
    folder,
  );
}

/** @internal */
export async function entry(input: Input): Promise<Entry> {
  if (typeof input === "string") return entryNow(input);
  const [leaves, folder] = leavesOf(input);
  const blobBytes = leaves.reduce((sum, [, leaf]) => sum + (leaf instanceof Blob ? leaf.size : 0), 0);
  const readsWhole = node !== undefined || (!isWorker && blobBytes <= MOST_READ_WHOLE);
  const ranged = async ([name, leaf]: [string, Leaf]): Promise<RangedFile> => {
    if (!(leaf instanceof Blob && readsWhole)) return rangedNow(name, leaf);
    const bytes = await leaf.arrayBuffer().catch((thrown: Error) => {
      throw new RetrocelError("io", `${name}: ${thrown.message}`);
    });
    return inMemory(name, new Uint8Array(bytes));
  };
  return gathered(await Promise.all(leaves.map(ranged)), folder);
}
