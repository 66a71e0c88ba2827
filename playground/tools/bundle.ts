// Writes dist/, given the path of the WebAssembly module.
//
// A page that is opened as a file may load classic scripts and styles, but nothing else. So the
// module travels as a string in one script, and the worker's code as a string in another.

import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { type BuildOptions, buildSync } from "esbuild";

const common = { bundle: true, minify: true, target: "es2023" } satisfies BuildOptions;
const module = gzipSync(readFileSync(process.argv[2]), { level: 9 });
const [worker] = buildSync({
  ...common,
  entryPoints: ["page/worker.ts"],
  write: false,
}).outputFiles;

rmSync("dist", { recursive: true, force: true });
buildSync({
  ...common,
  entryPoints: ["page/main.ts", "page/style.css"],
  outdir: "dist",
  define: { WORKER_SCRIPT: JSON.stringify(worker.text) },
  loader: { ".spl": "text", ".splb": "text", ".spiral": "text", ".l0": "text", ".ssm": "text" },
});
writeFileSync("dist/compiler.js", `var PACKED_COMPILER = "${module.toString("base64")}";\n`);
copyFileSync("page/index.html", "dist/index.html");
