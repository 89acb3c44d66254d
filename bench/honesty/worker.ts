// A process that answers the benchmark's jobs, one at a time.
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Objective } from "../../protocol/messages/negotiation.ts";
import { tryLies } from "./lies.ts";
import { comparePayments } from "./oracle.ts";

export interface Job {
  readonly portfolio: Portfolio;
  readonly rounds: number;
  /** Given to compare the payments with the oracle's. Otherwise the job is to try the lies. */
  readonly objective?: Objective;
}

process.on("message", async ({ portfolio, rounds, objective }: Job) => {
  process.send!(await (objective ? comparePayments(portfolio, objective, rounds) : tryLies(portfolio, rounds)));
});
