/** What an interrupt can wake the script for, numbered as in events.h. */
export const EVENT = Object.freeze({ serial: 0, infrared: 1, guard: 2 });
