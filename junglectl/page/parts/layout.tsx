import type { ComponentChildren, VNode } from "preact";

interface PanelProps {
  readonly title: string;
  readonly note?: string;
  readonly children: ComponentChildren;
}

export function Panel({ title, note, children }: PanelProps): VNode {
  return (
    <section class="panel" aria-label={title}>
      <h2>{title}</h2>
      {note && <p class="note">{note}</p>}
      {children}
    </section>
  );
}

interface TableProps {
  readonly label: string;
  /** A leading ">" sets a column to the right, for numbers. */
  readonly headings: readonly string[];
  readonly rows: readonly (readonly ComponentChildren[])[];
  readonly currentRow?: number;
}

export function Table({ label, headings, rows, currentRow }: TableProps): VNode {
  const classes = headings.map((heading) => (heading.startsWith(">") ? "number" : undefined));
  return (
    <div class="table" tabIndex={0}>
      <table aria-label={label}>
        <thead>
          <tr>
            {headings.map((heading, column) => (
              <th class={classes[column]}>{heading.replace(/^>/, "")}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, index) => (
            <tr aria-current={index === currentRow || undefined}>
              {cells.map((cell, column) => (
                <td class={classes[column]}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Without `percent` it shows only that something is going on. */
export function Meter({ label, percent }: { label: string; percent?: number }): VNode {
  return (
    <label class="meter">
      <span>{label}</span>
      {percent === undefined ? <progress key="endless" /> : <progress max={100} value={percent} />}
    </label>
  );
}

export function Facts({ facts }: { facts: Readonly<Record<string, string | null | undefined>> }): VNode {
  return (
    <dl>
      {Object.entries(facts).map(([term, value]) => (
        <div>
          <dt>{term}</dt>
          <dd>{value ?? "–"}</dd>
        </div>
      ))}
    </dl>
  );
}
