/** What has happened since the monitor started. */
export class Counts {
  messages = 0;
  dropped = 0;
  /** The usual outcomes start at 0, so that an alert sees the first of each as an increase. */
  readonly negotiations = new Map(["committed", "infeasible", "failed"].map((outcome) => [outcome, 0]));

  addNegotiation(outcome: string): void {
    this.negotiations.set(outcome, (this.negotiations.get(outcome) ?? 0) + 1);
  }
}
