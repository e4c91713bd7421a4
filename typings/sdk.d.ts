// SDK modules that @moddable/typings lacks. modules/esp32/sdk.ts describes what is used of them.

declare module "embedded:storage/flash" {
  const flash: unknown;
  export default flash;
}

/** Adds `Time.microseconds`. */
declare module "microseconds" {}
