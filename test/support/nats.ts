import { spawnSync } from "node:child_process";
import { onTestFinished } from "vitest";
import { findBroker } from "../../bus/broker/binary.ts";
import { ANY_LOOPBACK_PORT, startLocalBroker } from "../../bus/broker/local-broker.ts";

/** The official image where a Docker engine answers. */
const IMAGE = "nats:2.14-alpine";
export const dockerAnswers = () => spawnSync("docker", ["info"], { stdio: "ignore", timeout: 10_000 }).status === 0;

/** A real `nats-server` with this configuration, for the current test. Gives its URL. */
export async function startConfiguredNats(configure: (listen: string) => string): Promise<string> {
  const broker = await startLocalBroker({
    binary: await findBroker(() => {}),
    configuration: configure(ANY_LOOPBACK_PORT),
  });
  onTestFinished(() => broker.stop());
  return broker.url;
}

/** Somebody else's server, with one user for all: in a container where Docker answers, else the local broker. */
export async function startSharedNats(): Promise<{ url: string; servers: string; user: string; pass: string }> {
  const [user, pass] = ["planner", "s3cret-pass"];
  let servers: string;
  if (dockerAnswers()) {
    const { NatsContainer } = await import("@testcontainers/nats");
    class LoopbackNats extends NatsContainer {
      protected override async beforeContainerCreated(): Promise<void> {
        for (const bindings of Object.values<{ HostIp: string }[]>(this.hostConfig.PortBindings ?? {})) {
          for (const binding of bindings) binding.HostIp = "127.0.0.1";
        }
      }
    }
    const container = await new LoopbackNats(IMAGE).withUsername(user).withPass(pass).start();
    onTestFinished(async () => void (await container.stop()));
    servers = `127.0.0.1:${container.getMappedPort(4222)}`;
  } else {
    const url = await startConfiguredNats((listen) =>
      JSON.stringify({ listen, authorization: { user, password: pass } }, null, 2),
    );
    servers = new URL(url).host;
  }
  return { url: `nats://${user}:${pass}@${servers}`, servers, user, pass };
}
