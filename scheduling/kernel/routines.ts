/** The exports of `assembly/index.ts`. Sides, modes, rows and tables are addresses, and a boolean result is 0 or 1. */
export interface Routines {
  bind(scratch: number, activities: number, multiModeActivities: number, regular: boolean): void;
  bindBudgets(table: number, budgets: number): void;
  seed(value: number): void;

  // The terms of a call
  setTime(origin: number, end: number, hasCalendars: boolean): void;
  peakOf(profile: number, end: number): number;
  writeRow(
    forward: number,
    backward: number,
    row: number,
    profile: number,
    end: number,
    origin: number,
    ceiling: number,
  ): void;
  writeBounds(forward: number, backward: number, bounds: number, modeCount: number): void;
  writeCharges(side: number, charges: number, modeCount: number): void;
  setFinishCost(
    perSlot: number,
    due: number,
    weight: number,
    quadratic: boolean,
    work: number,
    milestones: number,
  ): void;

  // Whole plans
  adopt(side: number): void;
  listByStarts(side: number): void;
  writeStarts(side: number, times: number): void;
  writeUse(side: number, table: number, rowCount: number): void;
  advance(side: number, until: number): void;
  shift(side: number, other: number, index: number): number;
  rankOfTimes(side: number, violation: number, finishFirst: boolean): number;
  anneal(
    side: number,
    opposite: number,
    floor: number,
    schedules: number,
    temperature: number,
    finishFirst: boolean,
    rankToBeat: number,
  ): number;
  pass(side: number, floor: number): void;
  keepTimes(side: number): void;
  passAfterChange(side: number, floor: number, from: number, to: number, limit: number): number;
  turn(side: number, other: number): void;

  // Single activities
  clear(side: number): void;
  record(side: number, activity: number, modeNumber: number, start: number): void;
  firstStart(side: number, mode: number): number;
  firstFit(side: number, mode: number, earliest: number): number;
  lastFit(side: number, mode: number, earliest: number, latest: number): number;
  book(side: number, mode: number, start: number, times: number): void;
  writeShortage(side: number, mode: number, start: number, result: number): number;

  // The calendar loops
  indexTable(table: number, periods: number, count: number, indexes: number): void;
  bindSlots(table: number): void;
  bindPins(first: number, count: number, wholePasses: boolean, slotsPerTick: number, slotsPerCell: number): void;
  bindTargets(first: number, count: number, market: number, perWorkingTick: number, perTick: number): void;
  bindHolds(first: number, count: number, release: number): void;
  writeSkyline(
    row: number,
    address: number,
    profile: number,
    end: number,
    lastSlot: number,
    isShared: boolean,
    changes: number,
  ): number;
  selectSkylines(first: number, count: number, rowsInBlocks: number): void;
  restoreSkylines(): void;
  bookPlan(side: number): void;
  writePeaks(row: number, first: number, limit: number): number;
  bookHold(hold: number, from: number, to: number): void;
  bookHolds(side: number): number;
  shortageOfHold(hold: number, from: number, to: number, findsLast: boolean): number;
  completeTimes(side: number): void;
  enterCells(table: number, until: number): number;
  loadCells(forward: number, backward: number, ceilings: number, calendars: number, tables: number): number;
  leaveCells(): void;

  // A relaxed plan
  bindTasks(tasks: number, count: number, modes: number, costs: number, noise: number, working: number): void;
  setDelayCost(due: number, linear: number, quadratic: number): void;
  bookTasks(): void;
  annealTasks(moves: number, temperature: number): void;
}
