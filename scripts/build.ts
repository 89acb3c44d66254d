// Each process loads one bundle, which starts several times faster than hundreds of modules.
import { execSync } from "node:child_process";
import { cpSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";
import { buildKernel } from "./build-kernel.ts";
import { writeNotices } from "./notices.ts";

const FOR_NODE = { platform: "node", target: "node20" } as const;

const PROGRAMS: BuildOptions = {
  ...FOR_NODE,
  outdir: "dist",
  alias: {
    // The optional native addon only speeds up long strings, which the protocol does not have.
    msgpackr: "./node_modules/msgpackr/index.js",
    // On Node 20 the ES module's parser gets a new hidden class for each file, which makes it three times as slow.
    "js-yaml": "./node_modules/js-yaml/dist/js-yaml.cjs.js",
  },
  external: ["tar"],
};

const BUNDLES: BuildOptions[] = [
  {
    ...PROGRAMS,
    entryPoints: {
      entente: "cli/launcher.ts",
      commands: "cli/main.ts",
      index: "index.ts",
      "agent-process": "run/processes/agent-process.ts",
      "planner-process": "web/planner/server/jobs/job-process.ts",
      "broker-keeper": "bus/broker/keeper.ts",
    },
    format: "esm",
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  },
  {
    ...FOR_NODE,
    entryPoints: {
      xlsx: "@e965/xlsx",
      fflate: "fflate",
      iconv: "iconv-lite",
      chardet: "chardet",
      x509: "deploy/tls/x509.ts",
    },
    outdir: "dist/libraries",
    outExtension: { ".js": ".cjs" },
    // The CommonJS build of xlsx brings the code pages that old workbooks need.
    conditions: ["require"],
  },
  {
    entryPoints: [
      { out: "report", in: "web/report/main.ts" },
      { out: "live", in: "./web/operator/page/main" },
      { out: "comparison", in: "web/report/comparison.ts" },
      { out: "planner", in: "./web/planner/page/main" },
      { out: "site", in: "./web/site/page/main" },
      { out: "resource", in: "./web/resource/page/main" },
      { out: "site", in: "web/site/site.css" },
      { out: "style", in: "web/components/style.css" },
      { out: "planner", in: "web/planner/styles/planner.css" },
    ],
    outdir: "dist/pages",
    minify: true,
    target: "es2022",
  },
];

await buildKernel();
cpSync("formats/mpxj/python", "dist/python", { recursive: true });
const results = await Promise.all(
  BUNDLES.map((options) => build({ ...options, bundle: true, metafile: true, logLevel: "warning" })),
);
writeNotices(
  results.flatMap(({ metafile }) => Object.keys(metafile.inputs)),
  "dist/NOTICES.txt",
);
execSync("tsc -p tsconfig.types.json", { stdio: "inherit" });
