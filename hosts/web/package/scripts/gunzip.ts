/**
 * Decompresses our own module (RFC 1951 and 1952), since a browser cannot do that synchronously.
 * The input comes from our build, so nothing is checked.
 */

const HEADER_BYTES = 10;
const END_OF_BLOCK = 256;
const ORDER_OF_LENGTHS = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/**
 * Returns a table from the next bits to `symbol << 4 | length`, for the Huffman code with these
 * lengths.
 */
function tableOf(lengths: Uint8Array): Uint16Array {
  const longest = Math.max(...lengths);
  const table = new Uint16Array(1 << longest);
  for (let length = 1, code = 0; length <= longest; length++, code <<= 1) {
    for (let symbol = lengths.indexOf(length); symbol >= 0; symbol = lengths.indexOf(length, symbol + 1), code++) {
      let reversed = 0;
      for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((code >> bit) & 1);
      for (let at = reversed; at < table.length; at += 1 << length) table[at] = (symbol << 4) | length;
    }
  }
  return table;
}

/** Decompresses a gzip stream whose header holds no file name. */
export function gunzip(packed: Uint8Array): Uint8Array<ArrayBuffer> {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  const output = new Uint8Array(view.getUint32(packed.length - 4, true));
  let bitOffset = 8 * HEADER_BYTES;
  let written = 0;

  // The trailer has eight bytes, so reading ahead never passes the end.
  const peek = () => view.getInt32(bitOffset >> 3, true) >> (bitOffset & 7);

  function bits(count: number): number {
    const value = peek() & ((1 << count) - 1);
    bitOffset += count;
    return value;
  }

  function symbol(table: Uint16Array): number {
    const entry = table[peek() & (table.length - 1)] as number;
    bitOffset += entry & 15;
    return entry >> 4;
  }

  /**
   * Reads the extra bits of a length or a distance. Each group of `1 << shift` symbols takes one
   * more bit than the previous group.
   */
  function extended(code: number, shift: number): number {
    const extra = (code >> shift) - 1;
    return extra < 1 ? code : ((code - (extra << shift)) << extra) + bits(extra);
  }

  function copyStored(): void {
    const start = ((bitOffset + 7) >> 3) + 4;
    const length = view.getUint16(start - 4, true);
    output.set(packed.subarray(start, start + length), written);
    written += length;
    bitOffset = 8 * (start + length);
  }

  function decode(literals: Uint16Array, distances: Uint16Array): void {
    for (let code = symbol(literals); code !== END_OF_BLOCK; code = symbol(literals)) {
      if (code < END_OF_BLOCK) {
        output[written++] = code;
        continue;
      }
      const end = written + (code === 285 ? 258 : 3 + extended(code - 257, 2));
      const distance = 1 + extended(symbol(distances), 1);
      for (; written < end; written++) output[written] = output[written - distance] as number;
    }
  }

  function decodeFixed(): void {
    const literals = new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280);
    decode(tableOf(literals), tableOf(new Uint8Array(32).fill(5)));
  }

  function decodeDynamic(): void {
    const [literalCount, distanceCount, lengthCount] = [257 + bits(5), 1 + bits(5), 4 + bits(4)];
    const lengthsOfLengths = new Uint8Array(ORDER_OF_LENGTHS.length);
    for (const at of ORDER_OF_LENGTHS.slice(0, lengthCount)) lengthsOfLengths[at] = bits(3);
    const [table, lengths] = [tableOf(lengthsOfLengths), new Uint8Array(literalCount + distanceCount)];
    for (let at = 0; at < lengths.length; ) {
      const code = symbol(table);
      const run = code < 16 ? 1 : code === 16 ? 3 + bits(2) : code === 17 ? 3 + bits(3) : 11 + bits(7);
      lengths.fill(code < 16 ? code : code === 16 ? (lengths[at - 1] as number) : 0, at, at + run);
      at += run;
    }
    decode(tableOf(lengths.subarray(0, literalCount)), tableOf(lengths.subarray(literalCount)));
  }

  for (let isLast = false; !isLast; ) {
    isLast = bits(1) === 1;
    [copyStored, decodeFixed, decodeDynamic][bits(2)]?.();
  }
  return output;
}
