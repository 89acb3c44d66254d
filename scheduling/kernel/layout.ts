// Byte offsets in the kernel's memory. TypeScript and AssemblyScript both compile this file.

/** Memory opens with this many bytes of 0xff and as many of 0. A vector loaded across the edge is a mask. */
export const MASK_BYTES = 64;

/** Later than any tick. */
export const NEVER = 1 << 30;

/** Slots that a scan may read or mask beyond the span. */
export const ROW_PADDING = 64;

// A mode, as one side sees it.
/** In ticks of working time. */
export const MODE_DURATION = 0;
export const MODE_EARLIEST_START = 4;
export const MODE_LATEST_FINISH = 8;
/** Four one-byte shifts that find a run of MODE_STEPS set bits, or NO_SHIFTS for a mode that takes the general path. */
export const MODE_SHIFTS = 12;
/** Pairs of the address of another activity's start or finish, and a lag. Padded to INLINE_LINKS. */
export const MODE_LINKS = 16;
export const MODE_LINKS_END = 20;
/** Pairs of a row number and units. Padded to INLINE_DEMANDS with nothing of the spare row. */
export const MODE_DEMANDS = 24;
export const MODE_DEMANDS_END = 28;
/** A pass charges `rate * start + fee` for the mode. Both are 32-bit floats. */
export const MODE_RATE = 32;
export const MODE_FEE = 36;
/** The lanes that it takes: its duration in the slot loop, and else its cells, if it needs a resource. */
export const MODE_STEPS = 40;
/** Only for the calendar loops: its table, the links that are more than an addition, and its needs. */
export const MODE_CALENDAR = 44;
export const MODE_LAGS = 48;
export const MODE_LAGS_END = 52;
export const MODE_NEEDS = 56;
export const MODE_NEEDS_END = 60;
export const MODE_BYTES = 64;

export const PAIR_BYTES = 8;
export const INLINE_LINKS = 3;
export const INLINE_DEMANDS = 4;
export const LONGEST_INLINE_DURATION = 16;
export const NO_SHIFTS = -1;

// A side: the project in forward time, or its mirror image, in which scheduling early means scheduling late.
/** The price of the last pass, a 64-bit float. */
export const SIDE_PRICE = 0;
export const SIDE_VIOLATION = 8;
export const SIDE_FINISH = 12;
/** The lanes of `work` that may differ from `free`. */
export const SIDE_DIRTY_FROM = 16;
export const SIDE_DIRTY_TO = 20;
export const SIDE_MODES = 24;
/** The chosen mode of each activity. Both sides point to the same array. */
export const SIDE_CHOICES = 28;
export const SIDE_LIST = 32;
/** A start and a finish for each activity. */
export const SIDE_TIMES = 36;
/** The capacity on offer: one row of lanes for each resource. */
export const SIDE_FREE = 40;
/** A copy of `free` that a pass books into. */
export const SIDE_WORK = 44;
export const SIDE_ROWS = 48;
export const SIDE_ROW_BYTES = 52;
/** 1, 2 or 4: the narrowest lane that holds every capacity and demand. */
export const SIDE_LANE_BYTES = 56;
/** The loaded time in ticks. */
export const SIDE_SPAN = 60;
/** Zeroed counters for the sort. */
export const SIDE_BUCKETS = 64;
/** The `times` of an earlier pass, which a pass after a change of the list starts from. */
export const SIDE_KNOWN_TIMES = 68;
export const SIDE_BUCKET_COUNT = 72;
/** The lanes of a row. */
export const SIDE_STEPS = 76;
/** No activity of the last pass starts before this time. */
export const SIDE_FLOOR = 80;
/** For the calendar loops: such a time for each activity. */
export const SIDE_FLOORS = 84;
export const SIDE_MIRRORED = 88;
/** On cells: the start and the finish of each lane in the side's time, and an index into them as a table has one. */
export const SIDE_LANE_TIMES = 92;
export const SIDE_LANE_INDEX = 96;
export const SIDE_LANE_SHIFT = 100;
/** For each activity and one more: the address of the first back link that counts from it. 0 if there are none. */
export const SIDE_BACK_LINKS = 104;
export const SIDE_BYTES = 112;

// The search's working arrays, each with a 32-bit word for every activity, and its table of multi-mode activities.
export const SCRATCH_OWN_LIST = 0;
export const SCRATCH_OPPOSITE_LIST = 1;
export const SCRATCH_MODES = 2;
export const SCRATCH_BEST_MODES = 3;
/** Two arrays long: a start and a finish for each activity. */
export const SCRATCH_BEST_TIMES = 4;
export const SCRATCH_MARKS = 6;
export const SCRATCH_UNREPAIRED = 7;
export const SCRATCH_STACK = 8;
export const SCRATCH_CURSORS = 9;
/** Three arrays long: triples of an activity, its first mode and its number of modes. */
export const SCRATCH_MULTI_MODE = 10;
/** The modes before a change that may exceed a budget. */
export const SCRATCH_UNBALANCED = 13;
/** A plan on its way in or out: its starts in ticks, and its modes, or UNCOUNTED. */
export const SCRATCH_STARTS = 14;
export const SCRATCH_PLAN_MODES = 15;
/** Four arrays long: up to two 64-bit sort keys for each activity. */
export const SCRATCH_KEYS = 16;
/** 1 for a pinned activity whose place is booked before its turn. */
export const SCRATCH_HELD = 20;
/** 1 for an activity that has an actual start. */
export const SCRATCH_UNDER_WAY = 21;
/** For back links, in a pass: each activity's place in the list, its raised floor, and how many raises it has left. */
export const SCRATCH_PLACES = 22;
export const SCRATCH_RAISED = 23;
export const SCRATCH_RAISES_LEFT = 24;
/** Two arrays long: for each place in the list and one more, the last finish before it. */
export const SCRATCH_LASTS = 25;
export const SCRATCH_ARRAYS = 27;

export const UNCOUNTED = -1;

// A row's use by a plan.
/** The units of the current run, a 64-bit float, and the slot in which that run began. */
export const USE_UNITS = 0;
export const USE_SINCE = 8;
/** The addresses of the ended runs, each a length and units as 64-bit floats. */
export const USE_FIRST = 12;
export const USE_END = 16;
export const USE_BYTES = 24;

/** After a change of mode that exceeds a budget, so many other changes are drawn to make up for it. */
export const BALANCING_DRAWS = 40;

/** A pass costs as much as this many placements before it has made any. */
export const PASS_OVERHEAD = 8;

/** What `anneal` returns when it has found nothing as good as the plan that it started from. */
export const NO_BETTER = -1;
/** What it returns when cells cannot hold the search, so that it must run again on the skylines. */
export const LEFT_CELLS = -2;

// A task of a relaxed plan: an activity, or the project's finish. Its times count buckets. It opens with a copy of the
// record of its present mode.
export const TASK_DURATION = 0;
export const TASK_EARLIEST_START = 4;
export const TASK_LATEST_START = 8;
/** Pairs of the address of a row, and grains as a 32-bit float. */
export const TASK_DEMANDS = 12;
export const TASK_DEMANDS_END = 16;
/** A 32-bit float. */
export const TASK_FEE = 20;
/** The mode's number in the network. */
export const TASK_MODE = 24;
export const TASK_MODE_BYTES = 28;
export const TASK_START = 28;
/** Two lists of links, one behind the other. */
export const TASK_PREDECESSORS = 32;
export const TASK_SUCCESSORS = 36;
export const TASK_LINKS_END = 40;
/** The number of the last shift that took the task along. */
export const TASK_MARK = 44;
export const TASK_BYTES = 48;

// A link, as one of its two tasks sees it.
export const LINK_OTHER = 0;
export const LINK_LAG = 4;
/** 1 where the link is tied to the task's finish, and 0 where to its start. */
export const LINK_OWN_FINISH = 8;
export const LINK_OTHER_FINISH = 12;
export const LINK_BYTES = 16;

// A resource's row in a relaxed plan, in 32-bit floats.
/** What a bucket costs for each square of the grains by which its room is negative. */
export const ROW_PENALTY = 0;
export const ROW_ROOM = 16;
/** Buckets that a scan may read beyond the last one. */
export const ROOM_PADDING = 4;

/** A task is placed again at most this many buckets from its start. */
export const PLACING_REACH = 16;
/** The random numbers that are drawn once. Each placement reads a run of them. */
export const NOISE_COUNT = 1024;
