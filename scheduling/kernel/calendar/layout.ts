// Byte offsets of what only the calendar loops use. TypeScript and AssemblyScript both compile this file.

// A table of periods in order: a calendar's working time, the market's slots, or a project's cells.
export const TABLE_PERIODS = 0;
/** Where its first period starts and its last one ends, and the working time in all of them. */
export const TABLE_FIRST_TICK = 4;
export const TABLE_LAST_TICK = 8;
export const TABLE_LAST_WORK = 12;
/** Two indexes, each with a shift. Entry `i` is the first period that ends after the tick or the work `i << shift`. */
export const TABLE_BY_TICK = 16;
export const TABLE_TICK_SHIFT = 20;
export const TABLE_BY_WORK = 24;
export const TABLE_WORK_SHIFT = 28;
/** A calendar's bit in PERIOD_CALENDARS. */
export const TABLE_NUMBER = 32;
export const TABLE_COUNT = 36;
export const TABLE_BYTES = 40;
/** Each index has at most so many entries for a period. */
export const INDEX_ENTRIES = 8;

export const LANE_INDEX_ENTRIES = 4;
/** Both sides' SIDE_LANE_TIMES and SIDE_LANE_INDEX take so many bytes for each lane, and for two more. */
export const LANE_TABLE_BYTES = 2 * (8 + 4 * LANE_INDEX_ENTRIES);

export const PERIOD_START = 0;
export const PERIOD_END = 4;
/** The working time up to its end. */
export const PERIOD_WORKED = 8;
/** For a cell: one bit for each calendar that works in it. */
export const PERIOD_CALENDARS = 12;
export const PERIOD_BYTES = 16;

// A link that is more than an addition, or an end of a level of effort.
/** The node at its other end, or NO_NODE for a fixed tick, which then stands in LAG_TICKS. */
export const LAG_NODE = 0;
export const LAG_FROM_FINISH = 4;
export const LAG_TO_FINISH = 8;
export const LAG_TICKS = 12;
export const LAG_CALENDAR = 16;
export const LAG_BYTES = 20;
export const NO_NODE = -1;

// A link that sets no order of placing. It opens with such a record, which names the node that it counts from.
/** The node that it bounds. */
export const BACK_LINK_BOUNDED = 20;
export const BACK_LINK_BYTES = 24;

// One unbroken part of a demand.
export const NEED_ROW = 0;
export const NEED_UNITS = 4;
/** In working time from the start of its mode. */
export const NEED_FROM = 8;
export const NEED_TO = 12;
/** Where the row's steps hold the use by its calendar. */
export const NEED_COLUMN = 16;
export const NEED_BYTES = 20;

// A level of effort is a mode's record, whose MODE_LAGS start it and whose MODE_LINKS, in the same form, finish it.

// A skyline: one resource's free capacity, as steps in order of time. A step at NEVER ends it.
export const SKYLINE_FIRST = 0;
export const SKYLINE_END = 4;
/** The step that was found last. Serial generation seldom goes far from it. */
export const SKYLINE_CURSOR = 8;
/** The bytes of a step; a multiple of 16. */
export const SKYLINE_STRIDE = 12;
/** The steps as they were loaded. They end at SKYLINE_FIRST. */
export const SKYLINE_LOADED = 16;
/** The table of each column, at that column's offset from this address. */
export const SKYLINE_CALENDARS = 20;
export const SKYLINE_COLUMNS_END = 24;
export const SKYLINE_BYTES = 32;

export const STEP_TICK = 0;
/** The units that are free while all calendars work. */
export const STEP_FREE = 4;
/** The units that each calendar's work has booked. They are free in that calendar's pauses. */
export const STEP_COLUMNS = 8;

// A soft deadline or a priority.
/** What a slot of lateness costs, a 64-bit float. */
export const TARGET_RATE = 0;
export const TARGET_NODE = 8;
export const TARGET_FINISH = 12;
export const TARGET_BYTES = 16;
