// MPSPLIB instances (Homberger 2007, 2012): an XML list of PSPLIB files, their release slots and the shared capacities.

import { counted, quote } from "../../base/text.ts";
import { type Draft, type DraftProject, fail } from "../import/draft.ts";
import type { ReadOptions } from "../import/read-options.ts";
import type { TextFile } from "../text/text-file.ts";
import { XmlNode } from "../text/xml.ts";
import { wholeNumber } from "./fields.ts";
import { resourceId } from "./jobs.ts";
import { readNamedProject } from "./psplib.ts";

export function isMpsplib(text: string): boolean {
  return /^\s*</.test(text) && /<(!DOCTYPE\s+)?mp-list[\s>]/i.test(text);
}

export function readMpsplib(file: TextFile, options: ReadOptions): Draft {
  const instance = XmlNode.parse(file).required("mp");
  const pools = instance
    .required("resources")
    .only("resource")
    .map(({ text, at }, index) => ({
      at,
      id: resourceId(index),
      capacity: wholeNumber(text, `the capacity of ${resourceId(index)}`, at),
    }));
  // A capacity of 0 means that each project keeps its own pool, of the size that its file gives.
  const shared = pools.filter(({ capacity }) => capacity > 0);

  const readProject = (node: XmlNode): DraftProject => {
    const { text: name, at } = node.required("filename");
    const { fallbackResources: own = [], ...project } = readNamedProject(file, name, at, options);
    if (own.length !== pools.length) {
      fail(at, `${quote(name)} has ${counted(own.length, "resource")}, and <resources> lists ${pools.length}`);
    }
    const start = node.required("start");
    return {
      ...project,
      at,
      release: wholeNumber(start.text, "the project's start", start.at),
      resources: own.filter(({ id }) => !shared.some((resource) => resource.id === id)),
    };
  };
  return {
    name: instance.optional("name")?.text,
    resources: shared,
    projects: instance.required("project-list").only("project").map(readProject),
  };
}
