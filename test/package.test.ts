// What a newcomer does: the README in a copy of the checkout, then the tutorial and the library with the installed package.
import { execFile, execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "./support/files.ts";
import { Running } from "./support/standing-market.ts";

const SLOW = { timeout: 300_000 };
const base = mkdtempSync(join(tmpdir(), "entente-package-"));
const checkout = join(base, "checkout");
/** Without what npm and npx have set for this checkout's own scripts. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_(local_prefix|package))|^NODE_(PATH|ENV)$/.test(name),
    ),
  ),
  PATH: (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => !folder.startsWith(ROOT))
    .join(delimiter),
  ...{ npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" },
};

async function shell(command: string, cwd: string, more = {}): Promise<string> {
  return (await promisify(execFile)("bash", ["-euc", command], { cwd, env: { ...env, ...more } })).stdout;
}

const commandsIn = (page: string) =>
  [...readFileSync(join(ROOT, page), "utf8").matchAll(/```sh\n([^`]*)```/g)].flatMap(([, block]) =>
    block!.trim().split("\n"),
  );

/** Opens the page, adds the sample plans, asks for a short search, and saves the settings. */
async function settingsFromPage(command: string, cwd: string, more = {}): Promise<string> {
  const running = new Running("bash", ["-c", `exec ${command}`], cwd, { BROWSER: "true", ...more });
  await running.says("page is at");
  const { origin, search } = new URL(/http:\S+/.exec(running.output)![0]);
  const post = (route: string, content = {}) =>
    fetch(`${origin}/${route}${search}`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(content),
    });
  await post("add-samples");
  await post("correct", { of: "negotiation", values: { rounds: 5 } });
  const settings = await (await fetch(`${origin}/settings${search}`)).text();
  expect(JSON.parse(settings).files).toContainEqual({ name: "clinic.xml" });
  expect(await running.end("SIGINT")).toBe(0);
  return settings;
}

async function installed(name: string, source: string): Promise<string> {
  const folder = join(base, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  await shell(`npm install "${source}"`, folder);
  return folder;
}

// The copy keeps the installed packages and the compiled kernel, which are slow to make. The git URL has neither.
beforeAll(() => {
  const skipped = new Set(["dist", "out", ".git"].map((name) => join(ROOT, name)));
  const filter = (path: string) => !skipped.has(path) && !path.endsWith(".tgz");
  cpSync(ROOT, checkout, { recursive: true, verbatimSymlinks: true, filter });
  const git = (...args: string[]) =>
    execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args], { cwd: checkout });
  git("init", "-q");
  git("add", ".");
  git("commit", "-qm", "test");
}, SLOW.timeout);
afterAll(() => rmSync(base, { recursive: true, force: true }), SLOW.timeout);

test("the README's commands work in a copy of the checkout", SLOW, async () => {
  // This suite is `npm test`, and test/deploy/compose.test.ts runs the compose file.
  const commands = commandsIn("README.md").filter((command) => !/^(npm test|docker )/.test(command));
  expect(commands[0]).toMatch(/^npm start/);
  for (const command of commands) {
    // Without npx, which would keep the signal from the command.
    if (command.includes(" open"))
      await settingsFromPage(command.replace("npx entente", "node dist/entente.js"), checkout);
    else expect(await shell(command, checkout), command).toMatch(/average delay \d/);
  }
  expect(readdirSync(join(checkout, "out"), { recursive: true })).toEqual(
    expect.arrayContaining(["report.html", "schedule.json", "original/clinic.xml"]),
  );
});

test("from a tarball, the tutorial's commands work, and so does the library with its types", SLOW, async () => {
  const prefix = join(base, "global");
  const [install = ""] = commandsIn("docs/tutorial.md").filter((command) => command.startsWith("npm install"));
  await shell(install, checkout, { npm_config_prefix: prefix });
  // A program in this folder finds the globally installed package in its node_modules.
  const folder = join(prefix, "lib");
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  const PATH = join(prefix, "bin") + delimiter + env.PATH;
  const commands = commandsIn("docs/tutorial.md").filter((command) => command.startsWith("entente "));
  expect(commands.length).toBeGreaterThan(6);
  for (const command of commands) {
    if (command !== "entente open") await shell(command, folder, { PATH });
    else writeFileSync(join(folder, "entente-settings.json"), await settingsFromPage(command, folder, { PATH }));
  }
  expect(existsSync(join(folder, "out/original/clinic.xml"))).toBe(true);

  cpSync(join(ROOT, "examples/library.ts"), join(folder, "use.ts"));
  const types = `--types node --typeRoots "${join(ROOT, "node_modules/@types")}"`;
  await shell(
    `"${join(ROOT, "node_modules/.bin/tsc")}" use.ts --strict --module nodenext --target es2023 ${types}`,
    folder,
  );
  expect(await shell("node use.js node_modules/entente/examples/riverside/*", folder)).toMatch(
    /school finishes at slot \d+\nmean delay [\d.]+, 0 violations/,
  );
});

test("a build that is packed here runs on the oldest supported Node", SLOW, async () => {
  const { engines } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const oldest = `${/^>=(\d+\.\d+)$/.exec(engines.node)![1]}.0`;
  const tarball = (await shell(`npm pack --silent --pack-destination "${base}"`, checkout)).trim();
  const folder = await installed("oldest-node", join(base, tarball));
  await shell(`npm install node@${oldest}`, folder);
  const run = (command: string) =>
    shell(command, folder, { PATH: join(folder, "node_modules/.bin") + delimiter + env.PATH });
  expect(await run("node --version")).toBe(`v${oldest}\n`);
  const printed = await run("entente example --planners >&2 && entente solve example/* --rounds 5 --json");
  expect(JSON.parse(printed)).toMatchObject({ bus: "nats", projects: Array(3).fill({ accepted: true }) });
});

// It installs and compiles everything from nothing, so only `npm run test:git-install` runs it.
const installsFromGit = process.env.npm_lifecycle_event === "test:git-install";

test.runIf(installsFromGit)("from a git URL, entente solves its example over NATS", SLOW, async () => {
  const folder = await installed("from-git", `git+file://${checkout}`);
  const printed = await shell("npx entente example >&2 && npx entente solve example/* --rounds 5 --json", folder);
  expect(JSON.parse(printed)).toMatchObject({ bus: "nats", projects: Array(4).fill({ accepted: true }) });
});

test("every link in the manual leads somewhere", () => {
  const pages = [
    "README.md",
    ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
  ];
  const anchorsIn = (path: string) =>
    [...readFileSync(path, "utf8").matchAll(/^#+ (.+)/gm)].map(([, title]) =>
      title!
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    [...readFileSync(join(ROOT, page), "utf8").matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].flatMap(
      ([link, file, anchor]) => {
        const target = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
        return existsSync(target) && (anchor === undefined || anchorsIn(target).includes(anchor))
          ? []
          : `${page}: ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});
