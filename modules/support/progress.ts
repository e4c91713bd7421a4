/** What long work tells whoever started it. */
export interface Progress {
  readonly stage: string;
  /** Of this stage, 0 to 100. */
  readonly percent: number;
  readonly detail?: string;
  /** The work is waiting for a source of this field rate on this input. */
  readonly needs?: { readonly input: string; readonly fieldHz: number };
}

export type Report = (progress: Progress) => void;
