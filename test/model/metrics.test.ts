import { expect, test } from "vitest";
import { measure } from "../../model/schedule/metrics.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";
import { portfolioOf } from "../support/files.ts";

const running = (id: string, start: number) => ({
  id,
  accepted: true,
  finish: start + 2,
  activities: [{ id: "a", start, finish: start + 2 }],
});
const activities = [{ id: "a", duration: 2, needs: { crane: 1 } }];

test("delays of 0, 2 and 0 give APD 0.67 and DPD 1.155", () => {
  const portfolio = portfolioOf({
    resources: [{ id: "crane", capacity: 2, price: 10 }],
    projects: [
      { id: "early", release: 1, due: 9, value: 100, activities },
      { id: "late", release: 1, weight: 3, delayCost: "quadratic", activities },
      { id: "prompt", release: 3, activities },
      { id: "refused", value: 50, activities },
    ],
  });
  const refused = { id: "refused", accepted: false, finish: null, activities: [] };
  expect(
    measure(portfolio, { projects: [running("early", 1), running("late", 3), running("prompt", 3), refused] }),
  ).toEqual({
    apd: expect.closeTo(0.667, 3),
    tms: 4,
    dpd: expect.closeTo(1.155, 3),
    delayCost: 12,
    resourceCost: 60,
    totalValue: 88,
    utilisation: 0.75,
    variability: 0.25,
  });
});

test("slots skip weekends and holidays", () => {
  const timeline = new Timeline({
    start: "2027-03-25",
    slotsPerDay: 2,
    workingDays: [1, 2, 3, 4, 5],
    holidays: ["2027-03-26"],
  });
  expect([4, 0, 1, 2].map((slot) => timeline.dateOf(slot))).toEqual([
    "2027-03-30",
    "2027-03-25",
    "2027-03-25",
    "2027-03-29",
  ]);
});
