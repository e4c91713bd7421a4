export type { KeyPins } from "../modules/board/board.js";
export * from "../modules/hardware/keys.js";
export * from "../modules/remote/front-keys.js";
export * from "../modules/remote/keys.js";
