export interface Activity {
  readonly id: string;
  readonly name?: string;
  /** The id of its group in the work breakdown. */
  readonly parent?: string;
  /** The ways to do it; at least one. */
  readonly modes: readonly Mode[];
  /** Links from its predecessors. They form no cycle. */
  readonly links: readonly Link[];
  readonly earliestStart?: number;
  readonly pinnedStart?: number;
  /** A later finish is reported. It is not negotiated for. */
  readonly due?: number;
  /** The share of it that its plan reports as done, up to 1. It goes back into the files that are written. */
  readonly done?: number;
}

export interface Mode {
  readonly name?: string;
  readonly duration: number;
  /** At most one for each resource, and none of zero units. */
  readonly demands: readonly Demand[];
}

export interface Demand {
  /** The id of a shared resource or of one of the project's own. */
  readonly resource: string;
  readonly units: number;
}

/** The first letter is the predecessor's start or finish; the second is the successor's, at least `lag` slots later. */
type LinkType = "FS" | "SS" | "FF" | "SF";

export interface Link {
  readonly predecessor: string;
  readonly type: LinkType;
  readonly lag: number;
}

/** A heading in the work breakdown. It takes no time and needs no resource. */
export interface Group {
  readonly id: string;
  readonly name?: string;
  readonly parent?: string;
}
