import { readFileSync } from "node:fs";
import { join } from "node:path";
import { load } from "js-yaml";
import { expect, test } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { portfolioJsonSchema } from "../../formats/native/schema.ts";
import { EXAMPLE, fileWith, portfolioOf, ROOT } from "../support/files.ts";

const PLAN = `version: 1
resources:
  - id: crane
    capacity: 2
projects:
  - id: café
    release: 1
    activities:
      - id: dig
        duration: 3
        needs: { crane: 1 }
      - id: pour
        duration: 2
        after: dig
`;

test("defaults fill what the file leaves out", () => {
  expect(portfolioOf(PLAN).projects).toMatchObject([
    { id: "café", release: 1, due: 6, weight: 1, delayCost: "linear", after: [] },
  ]);
});

test.each<[string, string | Uint8Array]>([
  ["JSON", JSON.stringify(load(PLAN), null, "\t")],
  ["one line of JSON", JSON.stringify(load(PLAN))],
  ["UTF-16 with Windows line ends", Buffer.from(`\ufeff${PLAN.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["decomposed accents", PLAN.normalize("NFD")],
  ["quoted and decimal numbers", PLAN.replace("duration: 3", 'duration: "3"').replace("capacity: 2", "capacity: 2.0")],
  [
    "empty lists",
    PLAN.replace("duration: 2", "duration: 2\n        needs:").replace("release: 1", "release: 1\n    after:"),
  ],
  ["a link spelled out in lower case", PLAN.replace("after: dig", "after: [{ activity: dig, type: fs }]")],
  [
    "anchors and merges",
    PLAN.replace("- id: dig", "- &dig\n        id: dig").replace(
      "- id: pour",
      "- <<: *dig\n        needs: {}\n        id: pour",
    ),
  ],
])("%s reads the same", (_, contents) => {
  expect(portfolioOf(contents)).toEqual(portfolioOf(PLAN));
});

test("ids stay as they were typed", () => {
  const ids = ["1.1", "1.10", "007", "7", "1e3", "true", "True", "0x10", "constructor"];
  const { projects } = portfolioOf(`activities:\n${ids.map((id) => `  - { id: ${id}, duration: 1 }\n`).join("")}`);
  expect(projects[0]!.activities.map(({ id }) => id)).toEqual(ids);
});

test("a project file takes its id from its name, and shares the resources of another file", () => {
  const project = fileWith({ activities: [{ id: "a", duration: 1, needs: { crane: 1 } }] }, "north site.json");
  const resources = fileWith({ resources: [{ id: "crane", capacity: 1 }] });
  expect(readPortfolio([project, resources])).toMatchObject({
    resources: [{ id: "crane" }],
    projects: [{ id: "north site" }],
  });
  expect(() => readPortfolio([project])).toThrow('unknown resource "crane"; is the resources file missing?');
  expect(() => readPortfolio([resources])).toThrow("there is no project to schedule");
  expect(() => readPortfolio([project, resources, fileWith({ resources: [{ id: "crane", capacity: 2 }] })])).toThrow(
    `the shared resource "crane" differs from the one at ${resources}, line 1`,
  );
});

test("a skill becomes one mode for each resource that can do the work", () => {
  const { projects } = portfolioOf({
    localResources: [
      { id: "ace", capacity: 2, skills: { weld: 1.5 } },
      { id: "novice", capacity: 2, skills: { weld: 0.7 } },
      { id: "too few", capacity: 1, skills: { weld: 1 } },
      { id: "gas", capacity: 1 },
    ],
    activities: [{ id: "a", duration: 21, needs: { gas: 1 }, skills: { weld: 2 } }],
  });
  const demands = (...team: string[]) => [
    { resource: "gas", units: 1 },
    ...team.map((resource) => ({ resource, units: 2 / team.length })),
  ];
  expect(projects[0]!.activities[0]!.modes).toEqual([
    { name: "ace", duration: 14, demands: demands("ace") },
    { name: "novice", duration: 30, demands: demands("novice") },
    { name: "ace + novice", duration: 30, demands: demands("ace", "novice") },
    { name: "ace + too few", duration: 21, demands: demands("ace", "too few") },
    { name: "novice + too few", duration: 30, demands: demands("novice", "too few") },
  ]);
});

test("fractions become whole units at the same cost", () => {
  const { projects } = portfolioOf({
    localResources: [{ id: "engineer", capacity: 1.5, price: 100, exceptions: [{ from: 2, to: 4, capacity: 0.25 }] }],
    activities: [{ id: "a", duration: 1, needs: { engineer: 0.1 } }],
  });
  expect(projects[0]!.resources).toMatchObject([{ capacity: [2, 30, 2, 5, 30], scale: 20, price: 5 }]);
  expect(projects[0]!.activities[0]!.modes[0]!.demands).toEqual([{ resource: "engineer", units: 2 }]);
});

test("a mode that can never be used is kept, with a warning", () => {
  const warnings: string[] = [];
  const modes = [1, 2].map((van) => ({ duration: 1, needs: { van } }));
  const file = fileWith({ localResources: [{ id: "van", capacity: 1 }], activities: [{ id: "a", modes }] });
  expect(
    readPortfolio([file], { onWarning: (warning) => warnings.push(warning) }).projects[0]!.activities[0]!.modes,
  ).toHaveLength(2);
  expect(warnings).toEqual([
    expect.stringContaining('activity "a" has a mode that cannot be used: it needs 2 of "van"'),
  ]);
});

test("a chain of 10,000 activities has its critical path", () => {
  const activities = Array.from({ length: 10_000 }, (_, id) => ({ id, duration: 2, after: id < 9999 ? [id + 1] : [] }));
  expect(portfolioOf({ activities }).projects[0]!.due).toBe(20_000);
});

const ACTIVITY = 'projects["café"].activities';
test.each([
  [
    "duration: 3",
    "duration: 3\n        after: pour",
    'line 9: project "café": these activities form a cycle: "dig" -> "pour" -> "dig"',
  ],
  ["after: dig", "after: dug", 'line 14: project "café": activity "pour" has the unknown predecessor "dug"'],
  [
    "crane: 1",
    "hoist: 1",
    'line 9: project "café": activity "dig" needs the unknown resource "hoist"; known are "crane"',
  ],
  [
    "needs: { crane",
    "skills: { lift",
    'line 9: project "café": activity "dig" needs the skill "lift", which no resource has that it may use',
  ],
  ["id: pour", "id: dig", 'line 12: duplicate activity id "dig"; the first is at line 9'],
  [
    "crane: 1",
    "crane: 3",
    'line 9: project "café": activity "dig" needs 3 of "crane", whose capacity is never above 2',
  ],
  ["duration: 2", "duration: -2", `line 13: ${ACTIVITY}["pour"].duration: must not be negative, found -2`],
  [
    "duration: 2",
    "duration: 2.5",
    `line 13: ${ACTIVITY}["pour"].duration: expected a whole number of slots, found 2.5`,
  ],
  ["duration: 2", "duration: two", `line 13: ${ACTIVITY}["pour"].duration: expected a number, found "two"`],
  ["duration: 2", "duration: 2 days", 'line 12: activity "pour" has dates, calendars or units of time, so the'],
  ["duration: 2", "duraton: 2", `line 13: ${ACTIVITY}["pour"]: unknown field "duraton"; the fields here are id, name,`],
  ["        duration: 2\n", "", 'line 12: activity "pour" has no duration'],
  ["crane: 1", "crane: 1,5", `line 11: ${ACTIVITY}["dig"].needs.5: this field has no value`],
  ["crane: 1", "__proto__: 1", "line 11: not valid YAML or JSON: __proto__ cannot be a key"],
  ["after: dig", "after: { activity: dig, type: XX }", `line 14: ${ACTIVITY}["pour"].after.type: expected one of`],
  ["after: dig", "after: [dig", "line 14: not valid YAML or JSON"],
  ["after: dig", "parent: shell", 'line 12: project "café": the parent "shell" of "pour" is not among its groups'],
  [
    "after: dig",
    "pinnedStart: 0",
    'line 12: project "café": activity "pour" is pinned to 0, but may not start before 1',
  ],
  ["release: 1", "after: bar", 'line 6: project "café" follows the unknown project "bar"'],
  ["release: 1", "after: café", 'line 6: these projects follow each other in a cycle: "café" -> "café"'],
  [
    "release: 1",
    "localResources: [{ id: crane, capacity: 1 }]",
    'line 7: the local resource "crane" has the id of the shared one at line 3',
  ],
  ["release: 1", "release: 1\n    release: 2", "line 8: not valid YAML or JSON: duplicated mapping key"],
  ["version: 1", "version: 2", "line 1: version: this release of Entente reads version 1, found 2"],
])("%j changed to %j is refused", (from, to, words) => {
  expect(() => portfolioOf(PLAN.replace(from, to))).toThrow(`plan.yaml: ${words}`);
});

test.each([
  [`\`\`\`yaml\n${PLAN}\`\`\`\n`, "remove the Markdown fence"],
  [`// Site plan\n${PLAN}`, "a comment starts with #"],
  [PLAN.replace("version: ", "version:\u00a0"), "the line has a no-break space"],
])("pasted text gets its true cause", (text, words) => {
  expect(() => portfolioOf(text)).toThrow(`line 1: not valid YAML or JSON: ${words}`);
});

test.each([
  [`${PLAN}---\nresources: []\n`, `line ${PLAN.split("\n").length}: not valid YAML or JSON: a file holds one document`],
  ["projects: &all [*all]", "its aliases stand for more than"],
  [
    Array.from(
      { length: 30 },
      (_, level) => `${level ? `a${level}` : "projects"}: &a${level} [${level ? `*a${level - 1}, *a${level - 1}` : 1}]`,
    ).join("\n"),
    "its aliases stand for more than",
  ],
])("a second document and aliases without end are refused: %#", (text, words) => {
  expect(() => portfolioOf(text)).toThrow(words);
});

test.each(["1.10", "007", "1e3", "0x1F", "+1", ".5", "True", "no", "08:00", "9007199254740993"])(
  "the id %s stays as typed",
  (id) => {
    expect(portfolioOf(`activities: [{ id: ${id}, duration: 1 }]`).projects[0]!.activities[0]!.id).toBe(id);
  },
);

test("the order of keys does not matter", () => {
  const localResources = ["a", "b"].map((id) => ({ id, capacity: 2, skills: { dig: 1, weld: 1 } }));
  const withSkills = (skills: object) =>
    portfolioOf({ localResources, activities: [{ id: "x", duration: 1, skills }] });
  expect(withSkills({ weld: 1, dig: 1 })).toEqual(withSkills({ dig: 1, weld: 1 }));
});

test("a code page is not guessed", () => {
  expect(() => portfolioOf(Buffer.from(PLAN, "latin1"))).toThrow("line 6: the text is not in UTF-8");
});

test("a project file cannot declare shared resources by mistake", () => {
  expect(() => portfolioOf("resources: []\nactivities: [{ id: a, duration: 1 }]")).toThrow("under localResources");
});

test("the example reads without a warning", () => {
  const { projects, resources } = readPortfolio(EXAMPLE, { onWarning: (warning) => expect.fail(warning) });
  expect([projects.length, resources.length]).toEqual([4, 3]);
});

test("the published JSON Schema is the reader's own (npm run schema rewrites it)", () => {
  expect(JSON.parse(readFileSync(join(ROOT, "docs/portfolio.schema.json"), "utf8"))).toEqual(portfolioJsonSchema());
});

test("a large amount with four decimals is counted in ten-thousandths", () => {
  const activities = [{ id: "pay", duration: 1, needs: { spend: 2732.0154 } }];
  const { resources } = portfolioOf({
    resources: [{ id: "spend", capacity: 17620.3491 }],
    projects: [{ id: "a", activities }],
  });
  expect(resources).toMatchObject([{ scale: 10_000, capacity: [176_203_491] }]);
});
