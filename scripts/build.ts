// Each process loads one bundle, which starts several times faster than hundreds of modules.
import { build } from "esbuild";
import { buildKernel } from "./build-kernel.ts";

await buildKernel();
await build({
  entryPoints: {
    entente: "cli/main.ts",
    "agent-process": "cli/launch/agent-process.ts",
    "broker-keeper": "bus/broker/keeper.ts",
  },
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  format: "esm",
  // The optional native addon only speeds up long strings, which the protocol does not have.
  alias: { msgpackr: "./node_modules/msgpackr/index.js" },
  external: ["tar"],
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  logLevel: "warning",
});
await build({
  entryPoints: { xlsx: "@e965/xlsx", fflate: "fflate", iconv: "iconv-lite", chardet: "chardet" },
  outdir: "dist/libraries",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  target: "node20",
  // The CommonJS build of xlsx brings the code pages that old workbooks need.
  conditions: ["require"],
  logLevel: "warning",
});
await build({
  entryPoints: {
    report: "monitor/pages/report/main.ts",
    live: "monitor/pages/live/main.ts",
    comparison: "monitor/pages/comparison.ts",
    style: "monitor/pages/style.css",
  },
  outdir: "dist/pages",
  bundle: true,
  minify: true,
  target: "es2022",
  logLevel: "warning",
});
