// npm run test:docker: builds the image, and runs both compose files on a real engine. Ports 7700 to 7707 must be free.
import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkSchedule, readPortfolio } from "../../index.ts";
import { addressOf } from "../../protocol/address.ts";
import { CURRENT } from "../compatibility/build.ts";
import { freePort } from "../compatibility/market.ts";
import { ComposeProject, describeEngine, docker, waitUntil } from "./compose-project.ts";

/** Its own names, so that the test replaces no image or volume of the user's. */
const NAME = `entente-test-${process.pid}`;
const EXAMPLE_FOLDER = join(CURRENT.folder, "examples/riverside");
const EXAMPLE = readdirSync(EXAMPLE_FOLDER).map((name) => join(EXAMPLE_FOLDER, name));
const portfolio = readPortfolio(EXAMPLE);
const PROJECTS = portfolio.projects.map(({ id }) => addressOf("project", id));
const RESOURCES = portfolio.resources.map(({ id }) => addressOf("resource", id));
const AGENTS = ["director", "mediator", "monitor", ...PROJECTS, ...RESOURCES];
const SERVICES = ["nats", ...AGENTS];

const passed = (step: string) => console.log(`  ok: ${step}`);

/** Waits until every project has stored this revision, and checks their schedules together. */
async function checkRevision(project: ComposeProject, revision: number) {
  const scheduleOf = (site: string) => project.exec(site, "cat", "schedule.json").then(JSON.parse, () => ({}));
  const read = () => Promise.all(PROJECTS.map(scheduleOf));
  await waitUntil(`all have revision ${revision}`, async () =>
    (await read()).every((each) => each.revision === revision),
  );
  const projects = (await read()).flatMap((each) => each.projects);
  assert.ok(projects.every(({ accepted }) => accepted));
  assert.deepEqual(checkSchedule(portfolio, { projects }), []);
  return projects;
}

async function negotiate(project: ComposeProject, revision: number) {
  const printed = await project.compose("run", "--rm", "-T", "--no-deps", "negotiate", "negotiate", "--rounds", "5");
  assert.match(printed, new RegExp(`Revision ${revision} is committed`));
  return checkRevision(project, revision);
}

/** The market is up, and has committed revision 1. */
async function checkOperation(project: ComposeProject): Promise<void> {
  await project.waitUntilHealthy(SERVICES);
  const containers = await project.containers();
  assert.equal(new Set(AGENTS.map((agent) => containers[agent]!.Image)).size, 1);
  for (const service of SERVICES) assert.equal(containers[service]!.HostConfig.LogConfig.Config["max-size"], "10m");
  const node = await project.exec("monitor", "node", "--version");
  const broker = await project.exec("nats", "nats-server", "--version");
  passed(`all ${SERVICES.length} services are healthy, the agents on one image (Node ${node}, ${broker})`);

  const pages = ["monitor", ...PROJECTS, ...RESOURCES];
  for (const service of pages) {
    const page = await fetch(await project.exec(service, "cat", "page.url"));
    assert.match(await page.text(), /<html/);
    assert.equal(page.status, 200);
  }
  passed(`all ${pages.length} pages answer on the host`);

  const killed = ["nats", "mediator", PROJECTS[0]!];
  await docker("kill", ...killed.map((service) => containers[service]!.Id));
  // The engine takes `docker kill` for the user's wish, and does not restart such a container.
  await project.compose("start", ...killed);
  await project.exec(RESOURCES[0]!, "sh", "-c", "kill 1").catch(() => {});
  await waitUntil(
    "the engine restarts an agent",
    async () => (await project.container(RESOURCES[0]!)).RestartCount > 0,
  );
  await project.waitUntilHealthy(SERVICES);
  const before = await negotiate(project, 2);
  passed(`${killed.join(", ")} were killed and ${RESOURCES[0]} was restarted; revision 2 is feasible`);

  await project.compose("down");
  assert.deepEqual(await project.containers(), {});
  await project.compose("up", "--detach", ...SERVICES);
  await project.waitUntilHealthy(SERVICES);
  const status = async () => JSON.parse(await project.exec("monitor", "entente", "status", "--json"));
  await waitUntil("the mediator reports revision 2", async () => (await status()).revision === 2);
  assert.deepEqual(await checkRevision(project, 2), before);
  await negotiate(project, 3);
  passed("down and up keep revision 2, and revision 3 follows");

  const backup = "entente backup - | entente restore - --out /tmp/copy && cmp state.json /tmp/copy/state.json";
  await project.exec(PROJECTS[0]!, "sh", "-c", backup);
  await project.exec("nats", "rm", "-r", "data");
  await docker("restart", "--time", "0", (await project.container("nats")).Id);
  await project.waitUntilHealthy(SERVICES);
  assert.match(await project.exec("monitor", "entente", "recover"), /had no record\. Revision 3 stands/);
  await negotiate(project, 4);
  passed("a site's backup restores, and revision 4 follows the loss of the broker's data");

  await project.exec("monitor", "entente", "site", "revoke", "project", portfolio.projects[0]!.id, "--dir", "..");
  const isPresent = async () =>
    (await status()).agents.some(({ address, present }: Record<string, unknown>) => address === PROJECTS[0] && present);
  await waitUntil("the broker has shut a revoked site out", async () => !(await isPresent()));
  passed("a change of the roster takes effect by itself");
}

async function withProject(folder: string, start: (project: ComposeProject) => Promise<void>): Promise<void> {
  const project = new ComposeProject(NAME, folder, NAME);
  try {
    await start(project);
    passed("up commits a feasible plan");
    await checkOperation(project);
  } catch (error) {
    console.error(await project.compose("logs", "--no-color", "--tail", "20").catch(String));
    throw error;
  } finally {
    await project.compose("down", "--volumes");
  }
}

console.log(await describeEngine());
const scratch = mkdtempSync(join(tmpdir(), "entente-docker-"));
try {
  console.log("docker-compose.yml of the checkout");
  await withProject(CURRENT.folder, async (project) => {
    await project.compose("up", "--detach");
    assert.equal(await docker("wait", (await project.container("negotiate")).Id), "0");
    await checkRevision(project, 1);
  });

  console.log("docker-compose.yml that `entente init` writes");
  const market = join(scratch, "market");
  await CURRENT.run("init", ...EXAMPLE, "--out", market, "--nats", `nats://127.0.0.1:${await freePort()}`);
  await withProject(market, async (project) => {
    await project.compose("up", "--detach");
    await negotiate(project, 1);
  });
} finally {
  rmSync(scratch, { recursive: true, force: true });
  // The image is absent if its build failed.
  await docker("image", "rm", NAME).catch(() => {});
}
