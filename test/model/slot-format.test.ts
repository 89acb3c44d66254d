import { expect, test } from "vitest";
import { moveWeight } from "../../model/schedule/disruption.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { parseLength, parseSlot } from "../../model/time/slots/slot-parsing.ts";

/** Monday 1 March, with two slots a day and a holiday on the Wednesday. */
const CALENDAR = { start: "2027-03-01", slotsPerDay: 2, workingDays: [1, 2, 3, 4, 5], holidays: ["2027-03-03"] };
const format = new SlotFormat(CALENDAR);

test("a date starts or ends its day, and a day off means the next working day's start", () => {
  const slots = (text: string) => (["start", "finish"] as const).map((end) => parseSlot(text, end, CALENDAR));
  expect(["2027-03-02", "2027-03-03", "2027-03-06", "2027-03-04 13:00", "2027-03-04T14:00", "7"].map(slots)).toEqual([
    [2, 4],
    [4, 4],
    [8, 8],
    [5, 5],
    [5, 6],
    [7, 7],
  ]);
});

test("every slot that is shown can be given back", () => {
  for (let slot = 1; slot < 40; slot++) {
    expect(parseSlot(format.start(slot), "start", CALENDAR)).toBe(slot);
    expect(parseSlot(format.finish(slot), "finish", CALENDAR)).toBe(slot);
  }
});

test("lengths count in working time", () => {
  expect(["3", "3d", "1.5 days", "5h", "2w"].map((text) => parseLength(text, CALENDAR))).toEqual([3, 6, 3, 2, 20]);
  expect([0, 1, 2, 5].map((slots) => format.length(slots))).toEqual(["0 days", "4 hours", "1 day", "2.5 days"]);
});

test.each([
  ["2027-02-30", CALENDAR, /neither a slot nor a date/],
  ["01/03/2027", CALENDAR, /neither a slot nor a date/],
  ["2026-03-01", CALENDAR, /before the calendar's start/],
  ["9027-03-01", CALENDAR, /too far ahead/],
  ["2027-03-01", undefined, /no calendar/],
])("%s is refused", (text, calendar, cause) => {
  expect(() => parseSlot(text, "start", calendar)).toThrow(cause);
});

test("a message gets dates, except in users' text and without a calendar", () => {
  const message = 'activity "slot 2" began in slot 2, finished in slot 4 and is overbooked in slots 4 to 7';
  expect(format.withDates(message)).toBe(
    'activity "slot 2" began on 2027-03-02, finished on 2027-03-02 and is overbooked from 2027-03-04 to 2027-03-05',
  );
  expect(new SlotFormat().withDates(message)).toBe(message);
});

test("a move weighs more the nearer and the longer it is", () => {
  expect([moveWeight(100, 101, 0), moveWeight(5, 6, 0), moveWeight(0, 1, 0), moveWeight(0, 16, 0)]).toEqual([
    1, 2, 3, 9,
  ]);
  expect(moveWeight(40, 48, 0, 8)).toBe(moveWeight(5, 6, 0));
});
