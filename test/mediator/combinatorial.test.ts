// Follows Song et al. (2016), section by section.
import { expect, test } from "vitest";
import { Allocation } from "../../mediator/allocation.ts";
import {
  determineWinners,
  type ProjectBid,
  rankingValueOf,
  totalDemand,
} from "../../mediator/mechanisms/combinatorial/winners.ts";
import type { BiddingProject } from "../../mediator/problem.ts";
import { portfolioOf } from "../support/files.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { finishesOf, solve, solveAndListen } from "../support/solve.ts";

const mechanism = "combinatorial";

/** Bids on one resource with 4 units in slots 0 and 1, none in slot 2, and 4 again afterwards. */
function bidding(...bids: [valuation: number, profile: number[]][]) {
  const resources = [{ index: 0, id: "crane", address: "resource-crane", capacity: [2, 4, 1, 0, 4], price: 0 }];
  const entries = bids.map(([valuation, profile], index): ProjectBid => {
    const project: BiddingProject = {
      index,
      id: `p${index}`,
      address: `project-p${index}`,
      resources,
      pinned: [],
      predecessors: [],
      successors: [],
      value: undefined,
      required: true,
    };
    const envelope = [{ resource: "crane", profile }];
    return { project, bid: { bid: index, valuation, envelope, finish: 9, delayCost: 0, resourceCost: 0, overrun: 0 } };
  });
  return { entries, allocation: Allocation.open({ resources, projects: entries.map(({ project }) => project) }) };
}

test("equation 10: demand is the sum of the bids", () => {
  expect(totalDemand(bidding([1, [2, 3, 0]], [1, [1, 0, 1, 2, 0]]).entries, ["crane"])).toEqual([[1, 3, 1, 5, 0]]);
});

test("equation 14: bids rank by valuation over the root of their share of capacity, ignoring slots without any", () => {
  const { entries, allocation } = bidding([30, [2, 4, 1, 0, 1, 1, 0]], [1, [0]]);
  expect(rankingValueOf(entries[0]!, allocation)).toBe(30 / Math.sqrt(2.25));
  expect(rankingValueOf(entries[1]!, allocation)).toBe(Number.MAX_VALUE);
});

test("section 4.3: winners are taken greedily by rank, while they fit", () => {
  const { entries, allocation } = bidding([10, [2, 2, 0]], [20, [2, 3, 0]], [1, [2, 1, 0]]);
  const { winners, granted } = determineWinners(entries, allocation);
  expect(winners.map(({ project }) => project.id)).toEqual(["p1", "p2"]);
  expect(granted.free).toEqual([[3, 0, 4]]);
});

test("a bid above the free capacity is not granted", () => {
  const { entries, allocation } = bidding([1, [3, 1, 0]]);
  expect(() => determineWinners(entries, allocation)).toThrow("project-p0 bid for more than the free capacity");
});

/** North wins first. Its lift has slack, and south needs the whole crane at once. */
const contested = {
  resources: [{ id: "crane", capacity: 1 }],
  projects: [
    {
      id: "north",
      activities: [
        { id: "lift", duration: 2, needs: { crane: 1 } },
        { id: "paint", duration: 6 },
      ],
    },
    { id: "south", activities: [{ id: "lift", duration: 3, needs: { crane: 1 } }] },
  ],
};

test("algorithm 2: a winner moves its flexible work out of the slots in demand", async () => {
  const portfolio = portfolioOf(contested);
  expect(finishesOf(await solve(portfolio, { mechanism }))).toEqual({ north: 6, south: 3 });
  expect(finishesOf(await solve(portfolio, { mechanism, options: { bidModification: false } }))).toEqual({
    north: 6,
    south: 5,
  });
});

test("algorithm 1, as a transcript", async () => {
  const { messages } = await solveAndListen(portfolioOf(contested), { mechanism });
  const lines = messages
    .filter(({ ontology }) => !["register", "progress"].includes(ontology))
    .map(({ sender, receiver, performative, ontology, content }) => {
      const { envelope } = content as { envelope?: { profile: number[] }[] };
      return `${sender} > ${receiver}: ${performative} ${ontology}${envelope ? ` [${envelope[0]!.profile}]` : ""}`;
    });
  expect(lines.join("\n")).toMatchInlineSnapshot(`
    "monitor > director: request negotiate
    director > mediator: request negotiate
    mediator > resource-crane: query-ref quote
    resource-crane > mediator: inform quote
    mediator > project-north: query-ref introduce
    mediator > project-south: query-ref introduce
    project-north > mediator: inform introduce
    project-south > mediator: inform introduce
    mediator > project-north: cfp combinatorial-bid
    mediator > project-south: cfp combinatorial-bid
    project-north > mediator: propose combinatorial-bid [2,1,0]
    project-south > mediator: propose combinatorial-bid [3,1,0]
    mediator > project-south: reject-proposal award
    mediator > project-north: cfp combinatorial-bid
    project-north > mediator: propose combinatorial-bid [3,0,2,1,0]
    mediator > project-north: accept-proposal award
    project-north > mediator: inform award
    mediator > project-south: cfp combinatorial-bid
    project-south > mediator: propose combinatorial-bid [3,1,0]
    mediator > project-south: cfp combinatorial-bid
    project-south > mediator: propose combinatorial-bid [3,1,0]
    mediator > project-south: accept-proposal award
    project-south > mediator: inform award
    mediator > resource-crane: request prepare-resource
    mediator > project-north: request prepare-project
    mediator > project-south: request prepare-project
    resource-crane > mediator: agree prepare-resource
    project-north > mediator: agree prepare-project
    project-south > mediator: agree prepare-project
    mediator > resource-crane: request commit
    mediator > project-north: request commit
    mediator > project-south: request commit
    resource-crane > mediator: inform commit
    project-north > mediator: inform commit
    project-south > mediator: inform commit
    mediator > director: inform negotiate
    director > monitor: inform negotiate"
  `);
});

test("section 5.3: there are at most 2N winner determinations", async () => {
  for (let seed = 0; seed < 30; seed++) {
    const { rounds } = await solve(portfolioOf(randomPortfolio(seed, { projectCount: 6 })), { mechanism });
    expect(rounds, `seed ${seed}`).toBeLessThanOrEqual(12);
  }
});

test("equation 9: a project whose utility is negative is rejected, and so are those that follow it", async () => {
  const activities = [{ id: "lift", duration: 4, needs: { crane: 1 } }];
  const projects = [
    { id: "must", activities },
    { id: "poor", value: 10, weight: 2, activities },
    { id: "sequel", value: 1000, after: "poor", activities },
  ];
  const solution = await solve(portfolioOf({ resources: [{ id: "crane", capacity: 1, price: 1 }], projects }), {
    mechanism,
  });
  expect(solution.projects.map(({ reason }) => reason)).toEqual([
    undefined,
    "its value does not cover its delay and resource costs",
    "a project that it follows was rejected",
  ]);
});
