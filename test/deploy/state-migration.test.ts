import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { digestedPartOf, type ProjectState } from "../../agents/project/project-state.ts";
import { digestOf } from "../../agents/runtime/event-stager.ts";
import { diskStorage, readState } from "../../deploy/folder/state-file.ts";
import { readProjectSite } from "../../deploy/site/site-data.ts";
import { folderWith, ROOT } from "../support/files.ts";

const siteOf = (release: string, id: string) =>
  join(ROOT, "test/compatibility/fixtures", release, `market/project-${id}`);
const jsonIn = (folder: string, name: string) => JSON.parse(readFileSync(join(folder, name), "utf8"));

function descriptionIn(folder: string) {
  const { project, editions } = readProjectSite(
    jsonIn(folder, "agent.json").files.map((name: string) => join(folder, name)),
  );
  return { project, editions: [...editions] };
}

test.each(["annex", "bridge", "clinic", "depot", "library", "school"])(
  "the committed and the prepared plan of %s in a state of version 1 are those that its files give",
  (id) => {
    const site = siteOf("1fa5e7e", id);
    const old = jsonIn(site, "state.json");
    const promises = { ...old.promises, prepared: old.promises.committed };
    const sha256 = createHash("sha256").update(JSON.stringify(promises)).digest("hex");
    const folder = folderWith({ "state.json": JSON.stringify({ ...old, sha256, promises }) });
    const storage = diskStorage<ProjectState>(folder, { market: old.market, agent: old.agent });
    const state = storage.load();
    const description = descriptionIn(site);
    for (const { part } of [state.committed!, state.prepared!]) {
      expect(JSON.stringify(part.description!.project)).toBe(JSON.stringify(description.project));
      expect(part.digest).toBe(digestOf(digestedPartOf(description)));
      expect(part.schedule).toEqual(old.promises.committed.part.schedule);
    }
    storage.save(state);
    expect([old.version, jsonIn(folder, "state.json").version]).toEqual([1, 2]);
    expect(storage.load()).toEqual(state);
  },
);

test.each(["pump", "valve"])("the state of %s from the first release has the digest that its files give", (id) => {
  const site = siteOf("d2c361f", id);
  const { part } = readState<ProjectState>(site)!.promises.committed!;
  expect([part.description, part.digest]).toEqual([undefined, digestOf(digestedPartOf(descriptionIn(site)))]);
});
