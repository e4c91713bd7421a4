import { readFileSync } from "node:fs";

export const PARTITIONS_FILE = "modules/esp32/partitions.csv";

/** The rows of the partition table, by name. */
export function readPartitions() {
  const rows = readFileSync(PARTITIONS_FILE, "utf8")
    .split("\n")
    .filter((line) => line.trim() && !line.startsWith("#"))
    .map((line) => line.split(",").map((cell) => cell.trim()));
  return Object.fromEntries(
    rows.map(([name, , , offset, size]) => [name, { offset: Number(offset), sizeBytes: Number(size) }]),
  );
}
