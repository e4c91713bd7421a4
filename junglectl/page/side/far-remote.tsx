/** A real set's remote and on-screen text, by way of its console. They need no infrared receiver and no display. */
import type { VNode } from "preact";
import { commandLine } from "../../link/client.js";
import { useBench } from "../bench.js";
import { Problem } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";
import { useQuery } from "../parts/use-query.js";
import { RemotePanel } from "./remote.js";

const READ_EVERY_MS = 1000;

export function FarRemote(): VNode | null {
  const { connection, status } = useBench();
  const { chip, job } = status.value ?? {};
  const action = useAction();
  // During a job the set is asked as little as may be: it remembers few replies, and the job's must stay among them.
  const screen = useQuery(
    async () => (chip ? (await connection.list<{ text: string }>("screen")).rows : []),
    job ? undefined : READ_EVERY_MS,
  );
  if (!chip) return null;
  const press = (key: string): void =>
    void action.run(
      async () => (await connection.ask<{ remark?: string }>(commandLine(["key", key]))).remark,
    );
  const text = screen.value
    ?.map((row) => row.text)
    .join("\n")
    .replace(/^\n+|\n+$/g, "");
  return (
    <>
      <RemotePanel handset={{ press, release() {} }} />
      <section class="panel" aria-label="The set's menu">
        {text ? (
          <pre class="menu-text">{text}</pre>
        ) : (
          <p class="note">The set's menus show here. Press Menu.</p>
        )}
        <Problem text={screen.problem} />
        {action.outcome}
      </section>
    </>
  );
}
