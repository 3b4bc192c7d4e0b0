/** The bytes of retrocel.wasm, gzipped, which `.ci/dist` has esbuild put in. */
declare module "retrocel-module" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
