// Files that the user picks, drops anywhere on the page, or downloads.
import { useRef } from "preact/hooks";
import { urlOf } from "../server-link.ts";
import { Button } from "./layout.tsx";
import { Table } from "./table.tsx";

type Take = (files: File[]) => unknown;

interface PickProps {
  readonly take: Take;
  readonly multiple?: boolean;
  readonly kind?: "primary" | "quiet";
  readonly children: string;
}

export function PickButton({ take, multiple, kind, children }: PickProps) {
  const input = useRef<HTMLInputElement>(null);
  const onChange = ({ currentTarget }: { currentTarget: HTMLInputElement }) => {
    take([...(currentTarget.files ?? [])]);
    currentTarget.value = "";
  };
  return (
    <span>
      <Button kind={kind} onClick={() => input.current?.click()}>
        {children}
      </Button>
      <input ref={input} type="file" multiple={multiple} hidden onChange={onChange} />
    </span>
  );
}

/** Called once for a page. */
export function acceptDrops(take: Take): void {
  const mark = (isOver: boolean) => document.body.classList.toggle("dropping", isOver);
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    mark(true);
  });
  addEventListener("dragleave", ({ relatedTarget }) => relatedTarget === null && mark(false));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    mark(false);
    take([...(event.dataTransfer?.files ?? [])]);
  });
}

const sizeText = (bytes: number) => (bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`);

/** The server has each file at `GET /download?name=`. */
export function DownloadList(props: { downloads: readonly { name: string; purpose: string; bytes: number }[] }) {
  return (
    <Table
      items={props.downloads}
      keyOf={({ name }) => name}
      columns={{
        File: ({ name }) => (
          <a href={urlOf("download", { name })} download>
            {name.replace(/^.*[/\\]/, "")}
          </a>
        ),
        "What it is": ({ purpose }) => purpose,
        "Size#": ({ bytes }) => sizeText(bytes),
      }}
    />
  );
}
