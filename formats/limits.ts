// Beyond these a file is refused, before it can use up time or memory.

/** Of a file, and of what a workbook unpacks to. */
export const MAX_FILE_BYTES = 256 * 2 ** 20;
/** Of XML elements, calendar data and the work breakdown. */
export const MAX_NESTING = 100;
export const MAX_ELEMENTS = 10_000_000;
/** Of one file's tasks, and of one sheet's rows. */
export const MAX_TASKS = 200_000;
export const MAX_COLUMNS = 2_000;
/** Of one project, once the links of summaries are given to their tasks. */
export const MAX_LINKS = 1_000_000;
/** Of one file's calendars together, in days. */
export const MAX_EXCEPTIONS = 2_000_000;
export const [FIRST_YEAR, LAST_YEAR] = [1900, 2200];
