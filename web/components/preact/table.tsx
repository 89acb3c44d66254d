import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Button } from "./layout.tsx";

const MOST_WITHOUT_SCROLLING = 12;

/** By title. A title that ends in `#` heads figures, and one that ends in `_` is for screen readers only. */
export type Columns<Item> = Readonly<Record<string, ((item: Item) => ComponentChildren) | false | undefined>>;

interface TableProps<Item> {
  readonly items: readonly Item[];
  readonly columns: Columns<Item>;
  /** Needed where rows hold fields or buttons, so that the focus stays with its item. */
  readonly keyOf?: (item: Item) => string | number;
  /** Said in place of a table without rows. */
  readonly empty?: string;
  /** Further rows wait behind a button. Paper gets all. */
  readonly most?: number;
}

export function Table<Item>({ items, columns, keyOf, empty, most = Infinity }: TableProps<Item>) {
  const [isWhole, setWhole] = useState(false);
  if (items.length === 0) return empty ? <p class="empty">{empty}</p> : null;
  const shown = Object.entries(columns).flatMap(([title, cellOf]) =>
    cellOf ? { title, cellOf, class: title.endsWith("#") ? "number" : undefined } : [],
  );
  return (
    <>
      <div class="table" tabIndex={items.length > MOST_WITHOUT_SCROLLING ? 0 : undefined}>
        <table>
          <thead>
            <tr>
              {shown.map(({ title, class: className }) => (
                <th scope="col" class={className}>
                  {title.endsWith("_") ? <span class="unseen">{title.slice(0, -1)}</span> : title.replace(/#$/, "")}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {items.map((item, index) => (
              <tr key={keyOf?.(item)} class={index < most || isWhole ? undefined : "paper-only"}>
                {shown.map(({ title, cellOf, class: className }) => (
                  <td key={title} class={className}>
                    {cellOf(item)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {items.length > most && (
        <Button kind="quiet" onClick={() => setWhole(!isWhole)}>
          {isWhole ? `Show the first ${most}` : `Show all ${items.length}`}
        </Button>
      )}
    </>
  );
}
