import { Packr } from "msgpackr";
import { SimulatedMarket } from "../simulation/market.ts";
import { portfolioOf } from "./files.ts";

export const lift = (id: string, duration: number, more = {}) => ({ id, duration, needs: { crane: 1 }, ...more });

/** The real agents of these projects and one crane, in simulated time. `sent` gathers the ontology of each message. */
export function craneMarket(projects: object[]) {
  const market = new SimulatedMarket(portfolioOf({ resources: [{ id: "crane", capacity: 1 }], projects }), 1);
  for (const spec of market.specs) market.start(spec);
  const [sent, packr] = [[] as string[], new Packr({ useRecords: false })];
  market.world.onSend = (_, payload) => sent.push(packr.unpack(payload).ontology);
  const wait = (ms: number) => market.world.runUntil(() => false, ms);
  const restart = async (...addresses: string[]) => {
    for (const address of addresses) {
      market.stop(address);
      market.start(market.specs.find((spec) => spec.address === address)!);
    }
    await wait(8000);
  };
  const finishesOf = () =>
    market.recordCopy!.projects.toSorted((a, b) => a.id.localeCompare(b.id)).map(({ finish }) => finish);
  return { market, sent, wait, restart, finishesOf };
}
