export const HEADING = ["| Measure | Figure | Target | |", "|---|---|---|---|"];

/** One line of a results table. Without a verdict it is a figure for comparison. */
export function row(measure: string, figure: string, target = "", met?: boolean): string {
  return `| ${measure} | ${figure} | ${target} | ${met === undefined ? "" : met ? "met" : "**missed**"} |`;
}

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
export const seeds = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);

/** Of random aerials and chassis. Counting the script's steps is several times dearer, so a tenth as many are run so. */
export const RANDOM_RUNS = Number(process.env.RANDOM_RUNS ?? 1000);
export const CHARGED_RUNS = Math.ceil(RANDOM_RUNS / 10);
