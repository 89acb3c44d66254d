// Non-renewable resources: money or material that a project's activities use up.

export interface Budget {
  readonly id: string;
  readonly name?: string;
  /** What all of the project's activities may spend together. */
  readonly amount: number;
}

export interface Spending {
  readonly budget: string;
  readonly amount: number;
}

/** Sums of decimal fractions are not exact, so a budget is kept unless it is exceeded by more than rounding. */
export function limitOf({ amount }: Budget): number {
  return amount + 1e-9 * Math.max(1, Math.abs(amount));
}

export function spentOn({ id }: Budget, spends: readonly Spending[] = []): number {
  return spends.find(({ budget }) => budget === id)?.amount ?? 0;
}
