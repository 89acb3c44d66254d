// What package.json promises.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/files.ts";

const read = (name: string) => readFileSync(join(ROOT, name), "utf8");
const manifest = JSON.parse(read("package.json"));

test("the README names the least Node version of `engines`", () => {
  expect(manifest.engines.node).toBe(`>=${/Node ([\d.]+) or later/.exec(read("README.md"))?.[1]}`);
});

// `npm audit` cannot look into a bundle. It sees only `dependencies` in a project that has installed Entente.
test("each bundled library is a dependency, at the version that is bundled", () => {
  const bundled = [...read("dist/NOTICES.txt").matchAll(/^(\S+) (\d+\.\d+\.\d+\S*) \(/gm)];
  const locked = Object.entries<{ version: string; dev?: boolean }>(JSON.parse(read("package-lock.json")).packages);
  const audited = locked.flatMap(([path, { version, dev }]) =>
    dev ? [] : `${path.split("node_modules/").at(-1)} ${version}`,
  );
  expect(bundled.map(([, name]) => name)).toContain("zod");
  for (const [, name, version] of bundled) {
    expect(audited).toContain(`${name} ${version}`);
    if (name! in manifest.dependencies) expect(manifest.dependencies[name!], name).toBe(version);
  }
});
