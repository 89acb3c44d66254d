import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const FOLDER = "scheduling/kernel/assembly";
const TARGET = "scheduling/kernel/binary.generated.ts";
const FLAGS = "-O3 --noAssert --enable simd --runtime stub --importMemory --noExportMemory --bindings raw".split(" ");

/** Compiles the kernel to WebAssembly and embeds it in a module with its types, so that the solver reads no file. */
export async function buildKernel(): Promise<void> {
  // The compiler takes seconds to load, so it runs only when a source has changed.
  const names = readdirSync(FOLDER, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
  const sources = [
    ...names.sort().map((name) => `${FOLDER}/${name}`),
    "scheduling/kernel/layout.ts",
    "scheduling/kernel/calendar/layout.ts",
  ];
  const hash = createHash("sha256").update(FLAGS.join());
  for (const source of sources) hash.update(readFileSync(source));
  const stamp = `// Built from sources ${hash.digest("hex")}\n`;
  if (existsSync(TARGET) && readFileSync(TARGET, "utf8").startsWith(stamp)) return;

  const { main } = await import("assemblyscript/asc");
  let binary: Uint8Array | undefined;
  let types = "";
  const { error, stderr } = await main([`${FOLDER}/index.ts`, "--outFile", "kernel.wasm", ...FLAGS], {
    writeFile: (name, contents) => {
      if (typeof contents !== "string") binary = contents;
      else if (name.endsWith(".d.ts")) types = contents;
    },
  });
  if (error || binary === undefined) throw new Error(`the kernel did not compile:\n${stderr.toString()}`);
  // The routines are called without the compiler's wrappers, so a boolean result is a number.
  const routines = [...types.matchAll(/^ +export function (.*)$/gm)].map(([, each = ""]) =>
    each.replace(/boolean;$/, "0 | 1;"),
  );
  const base64 = Buffer.from(binary).toString("base64");
  writeFileSync(
    TARGET,
    `${stamp}export interface Routines {\n${routines.join("\n")}\n}\nexport const KERNEL_BASE64: string = "${base64}";\n`,
  );
}
