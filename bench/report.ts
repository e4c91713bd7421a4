export const HEADING = ["| Measure | Figure | Target | |", "|---|---|---|---|"];

/** One line of a results table. Without a verdict it is a figure for comparison. */
export function row(measure: string, figure: string, target = "", met?: boolean): string {
  return `| ${measure} | ${figure} | ${target} | ${met === undefined ? "" : met ? "met" : "**missed**"} |`;
}

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
export const seeds = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);
