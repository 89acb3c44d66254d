// The part of `or-tools-wasm/cp-sat` that the peer uses. The package is absent until the benchmark first runs.
interface Expression {
  plus(other: Expression | number): Expression;
  ge(other: Expression | number): unknown;
}

interface Model {
  newIntVar(low: number, high: number, name: string): Expression;
  newFixedSizeIntervalVar(start: Expression, size: number, name: string): unknown;
  add(bound: unknown): void;
  addCumulative(intervals: unknown[], demands: number[], capacity: number): void;
  addHint(variable: Expression, value: number): void;
  minimize(objective: Expression): void;
}

interface Solver {
  solve(model: Model, parameters: Record<string, number | boolean>): Promise<unknown>;
  statusName(status: unknown): string;
  value(variable: Expression): number;
}

export function loadCpSat(): Promise<{ CpModel: new () => Model; CpSolver: new () => Solver }> {
  const specifier: string = "or-tools-wasm/cp-sat";
  return import(specifier);
}
