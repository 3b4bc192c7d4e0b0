/** The gzipped bytes of retrocel.wasm, which esbuild embeds when `.ci/dist` runs it. */
declare module "retrocel-module" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
