import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Random } from "../../base/random.ts";
import { parsePlainYaml } from "../../formats/text/plain-yaml.ts";
import { YamlTree } from "../../formats/text/yaml-tree.ts";
import { EXAMPLE } from "../support/files.ts";

const SCALARS = [
  ..."1 -1 +1 0 -0 007 1.10 1.5 .5 1e3 1e+21 0x1F 0o7 1_000 .inf .nan Infinity NaN 9007199254740993".split(" "),
  ..."true True no null Null ~ 2027-03-01 08:00 a:b é '1' \"true\" '' a#b".split(" "),
];
const PIECES = [...SCALARS, ..." \n\t:,-#[]{}'\"|>?&", ": ", "\n  ", "\r\n", " # note", "---\n"];

test.each(SCALARS)("both parsers read %s alike", (scalar) => {
  const text = `a: ${scalar}\nb: [${scalar}, { c: ${scalar} }]\n`;
  expect(parsePlainYaml(text)).toEqual(new YamlTree({ path: "plan.yaml", text }).data);
});

test("whatever the quick parser accepts of a mistyped example, the other reads alike or refuses", () => {
  const texts = EXAMPLE.map((path) =>
    readFileSync(path, "utf8")
      .slice(0, 400)
      .replace(/[^\n]*$/, ""),
  );
  let compared = 0;
  for (let seed = 0; seed < 1500; seed++) {
    const random = new Random(seed);
    const clean = random.pick(texts)!;
    const at = random.below(clean.length);
    const text = clean.slice(0, at) + random.pick(PIECES) + clean.slice(at + random.below(4));
    const quick = parsePlainYaml(text);
    let slow: unknown;
    try {
      slow = new YamlTree({ path: "plan.yaml", text }).data;
    } catch {}
    // They spell a missing key differently, and no schema has such a field.
    if (quick === undefined || slow === undefined || JSON.stringify(slow).includes(`"":`)) continue;
    compared++;
    expect(quick, text).toEqual(slow);
  }
  expect(compared).toBeGreaterThan(500);
});
