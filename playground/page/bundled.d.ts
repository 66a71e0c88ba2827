// What `tools/bundle.ts` supplies.

declare const WORKER_SCRIPT: string;
/** The WebAssembly module, in gzip and then base64. It is there once `compiler.js` has loaded. */
declare const PACKED_COMPILER: string;

declare module "*.spl";
declare module "*.splb";
declare module "*.spiral";
declare module "*.l0";
declare module "*.ssm";
