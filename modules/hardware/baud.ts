/** The serial line's rate at every start, and whenever no update is under way. */
export const CONSOLE_BAUD = 115_200;

/** What an update may switch to, fastest first. */
export const UPDATE_BAUDS: readonly number[] = Object.freeze([921_600, 460_800, 230_400, CONSOLE_BAUD]);
