// The compose files: valid, and working when each service's own command and environment run as a process.
// `npm run test:docker` runs them on a real engine.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { load, YAML11_SCHEMA } from "js-yaml";
import { expect, test, vi } from "vitest";
import { findBroker } from "../../bus/broker/binary.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { readScheduleFile } from "../../formats/results/schedule-reader.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { EXAMPLE, folderWith, ROOT } from "../support/files.ts";
import { freePorts, PATIENCE, Running, StandingMarket } from "../support/standing-market.ts";

const SLOW = { timeout: 120_000 };
const hasCompose = spawnSync("docker-compose", ["version"]).status === 0;

interface Service {
  readonly command: string[];
  readonly volumes: string[];
  readonly working_dir?: string;
  readonly environment?: Record<string, string>;
  readonly healthcheck?: { test: string[] };
}

const servicesIn = (folder: string): Record<string, Service> =>
  load(readFileSync(join(folder, "docker-compose.yml"), "utf8"), { schema: YAML11_SCHEMA }).services;

/** Runs services with a root folder each, in which they find their own volumes alone. `nats` is a loopback port. */
async function stage(volumes: string, port: number) {
  const image = folderWith();
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(image, name), { recursive: true });
  symlinkSync(await findBroker(() => {}), join(image, "nats-server"));
  return (service: Service, command = service.command) => {
    const root = folderWith();
    mkdirSync(join(root, "opt/entente"), { recursive: true });
    symlinkSync(join(ROOT, "examples"), join(root, "opt/entente/examples"));
    for (const [source = "", target = ""] of service.volumes.map((each) => each.split(":"))) {
      for (const folder of [join(volumes, source), dirname(join(root, target))]) mkdirSync(folder, { recursive: true });
      symlinkSync(join(volumes, source), join(root, target));
    }
    const local = (text: string) =>
      text
        .replace(/(^|=)\//, `$1${root}/`)
        .replaceAll("$$", "$")
        .replace("--addr", `--port ${port} --addr`)
        .replace(/nats:\d+$/, `127.0.0.1:${port}`)
        .replace("0.0.0.0", "127.0.0.1")
        .replace(/:77\d\d$/, ":0");
    const env = Object.fromEntries(
      Object.entries(service.environment ?? {}).map(([name, value]) => [name, local(value)]),
    );
    const [program, ...args] =
      command[0] === "sh"
        ? command.map(local)
        : [process.execPath, join(image, "dist/entente.js"), ...command.map(local)];
    const PATH = [image, process.env.PATH].join(delimiter);
    return new Running(program!, args, join(root, service.working_dir ?? ""), { ...env, PATH });
  };
}

async function reachPlan(run: Awaited<ReturnType<typeof stage>>, { negotiate, ...services }: Record<string, Service>) {
  for (const [name, service] of Object.entries(services)) {
    const own = { nats: ["broker"], monitor: ["monitor", "broker", "invitation"] }[name] ?? [name];
    expect(service.volumes.map((each) => basename(each.split(":")[0]!))).toEqual(own);
    run(service);
  }
  const operator = run(negotiate!);
  expect([await operator.ended, operator.output]).toEqual([0, expect.stringContaining("Revision 1 is committed")]);
  for (const [name, service] of Object.entries(services).filter(([each]) => each !== "nats")) {
    const [kind, program, ...check] = service.healthcheck!.test;
    expect([kind, program]).toEqual(["CMD", "entente"]);
    await vi.waitFor(async () => expect(await run(service, check).ended, name).toBe(0), PATIENCE);
  }
}

test("the services of the root file make their keys and reach a feasible plan for the example", SLOW, async () => {
  const volumes = folderWith();
  const run = await stage(volumes, (await freePorts(1))[0]!);
  const { init, ...services } = servicesIn(ROOT);
  expect(await run(init!).ended).toBe(0);
  const key = () => readFileSync(join(volumes, "mediator/agent.key"), "utf8");
  const first = key();
  expect([await run(init!).ended, key()]).toEqual([0, first]);

  await reachPlan(run, services);
  const portfolio = readPortfolio(EXAMPLE);
  const projects = portfolio.projects.flatMap(
    ({ id }) => readScheduleFile(join(volumes, `project-${id}/schedule.json`)).projects,
  );
  expect(checkSchedule(portfolio, { projects })).toEqual([]);
});

test("the image has a folder of its user for each volume that init fills", () => {
  const folders = /cd \/market && install .* 700 ([\s\S]*?)\nUSER node/.exec(
    readFileSync(join(ROOT, "Dockerfile"), "utf8"),
  )![1]!;
  expect(servicesIn(ROOT).init!.volumes.map((each) => each.split(":/market/")[1])).toEqual(folders.match(/[a-z-]+/g));
});

test("the services of the file that init writes reach a plan", SLOW, async () => {
  const market = await StandingMarket.init();
  await reachPlan(await stage(market.folder, Number(new URL(market.url).port)), servicesIn(market.folder));
  await market.expectRevision(1);
});

test.skipIf(!hasCompose)("docker-compose accepts both files", async () => {
  for (const cwd of [ROOT, (await StandingMarket.init()).folder]) {
    const { status, stdout, stderr } = spawnSync("docker-compose", ["config"], { cwd, encoding: "utf8" });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toContain("image: nats:");
  }
});
