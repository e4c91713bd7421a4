import { useSignal } from "@preact/signals";
import { createContext } from "preact";
import { useContext, useEffect, useRef } from "preact/hooks";
import { useBench } from "../bench.js";

/** Views stay mounted, so that their work and drafts last; only the one that shows asks the set anything. */
export const ViewShows = createContext(true);

export interface Query<Value> {
  readonly value: Value | undefined;
  readonly problem: string;
  /** The value is from before the view was last hidden, and another view may have changed it since. */
  readonly isStale: boolean;
  /** Resolves once a reading that began after this call is in. */
  reload(): Promise<void>;
}

/** Something read from the set, and read again whenever it may have changed. */
export function useQuery<Value>(load: () => Promise<Value>, everyMs?: number): Query<Value> {
  const bench = useBench();
  const value = useSignal<Value | undefined>(undefined);
  const problem = useSignal("");
  const isStale = useSignal(false);
  const queue = useRef({ last: Promise.resolve(), waiting: false, load, shows: false }).current;
  queue.load = load;

  const read = async (): Promise<void> => {
    queue.waiting = false;
    if (bench.connection.reserved.value) return;
    try {
      value.value = await queue.load();
      problem.value = "";
      isStale.value = !queue.shows;
    } catch (error) {
      // The banner speaks for a lost connection.
      problem.value = bench.status.value ? (error as Error).message : "";
    }
  };
  const reload = (): Promise<void> => {
    if (!queue.waiting) queue.last = queue.last.then(read);
    queue.waiting = true;
    return queue.last;
  };

  queue.shows = useContext(ViewShows);
  const wanted = queue.shows && bench.status.value !== null;
  useEffect(() => {
    if (!queue.shows) isStale.value = true;
    if (!wanted) return;
    void reload();
    const timer = everyMs === undefined ? undefined : setInterval(reload, everyMs);
    return () => clearInterval(timer);
  }, [wanted, bench.revision.value, everyMs]);
  return { value: value.value, problem: problem.value, isStale: isStale.value, reload };
}
