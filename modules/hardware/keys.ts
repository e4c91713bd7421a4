/** In the order that a remote is taught: those that every remote has come first. */
export const KEYS = Object.freeze([
  ...(["power", "volume-up", "volume-down", "programme-up", "programme-down", "mute", "input"] as const),
  ...(["menu", "up", "down", "left", "right", "ok", "back"] as const),
  ...(["1", "2", "3", "4", "5", "6", "7", "8", "9", "0"] as const),
  ...(["info", "previous", "sleep", "picture", "pip", "pip-source", "pip-swap", "preset"] as const),
]);
export type Key = (typeof KEYS)[number];
