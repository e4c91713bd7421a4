// For the host's type check. The SDK brings its own typings, and its manifest does not reach into this folder.

declare module "embedded:io/spi" {
  const SPI: unknown;
  export default SPI;
}
