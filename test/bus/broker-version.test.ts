import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runningBrokerWarning } from "../../bus/broker/version.ts";
import { entente } from "../support/command.ts";
import { EXAMPLE, folderWith } from "../support/files.ts";

test.each(["1.14.0", "2.2.0", "2.9.10", "2.9.25-beta.1"])("a running server of version %s is too old", (version) => {
  expect(runningBrokerWarning(version)).toContain(`nats-server ${version.split("-")[0]},`);
  expect(runningBrokerWarning(version)).toContain("needs 2.10 or later");
});

test.each(["2.10.0", "2.14.0", "2.100.1", "3.0.0", "", undefined])("version %s gets no warning", (version) => {
  expect(runningBrokerWarning(version)).toBeUndefined();
});

test.each([
  ["2.9.10", /nats-server is version 2\.9\.10, .* needs 2\.10 or later/],
  ["2.10.0", /^$/],
])("`init` checks the nats-server on the PATH, which is %s", async (version, warning) => {
  const folder = folderWith({ "nats-server": `#!/bin/sh\necho "nats-server: v${version}"\n` });
  chmodSync(join(folder, "nats-server"), 0o755);
  const result = await entente(["init", ...EXAMPLE, "--out", join(folder, "market")], { PATH: folder });
  expect(result).toMatchObject({ status: 0, stderr: expect.stringMatching(warning) });
  expect(readFileSync(join(folder, "market/broker/nats.conf"), "utf8")).toContain("version 2.10 or later");
});
