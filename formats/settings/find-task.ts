// Which task of this week's plan a decision is about.
import { keyOf } from "../import/dated/plan.ts";

interface Named {
  readonly id: string;
  readonly name?: string;
}

/**
 * The tasks that may be meant. An id that has gone to a task of another `name` does not count, as it may be a row
 * number. Without a `name`, the id may be a name itself.
 */
export function tasksMeant<Task extends Named>(tasks: readonly Task[], { id, name }: Named): Task[] {
  const hasName = (task: Task) => keyOf(task.name ?? task.id) === keyOf(name ?? id);
  const byId = tasks.filter((task) => task.id === id && (name === undefined || hasName(task)));
  return byId.length > 0 ? byId : tasks.filter(hasName);
}

/** Undefined unless exactly one is meant. */
export function taskMeant<Task extends Named>(tasks: readonly Task[], named: Named): Task | undefined {
  const [task, twin] = tasksMeant(tasks, named);
  return twin ? undefined : task;
}
