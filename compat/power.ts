import "./methods.js";

export * from "../modules/power/fault-log.js";
