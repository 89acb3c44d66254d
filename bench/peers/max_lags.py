"""The least makespan of a ProGen/max instance: one job a line on standard input, one answer a line on standard output.

A job has `tasks` and `capacities` as bench/max-lags.ts reads them, `seconds` and `workers`.
"""

import json
import sys

from ortools.sat.python import cp_model


def solve(job):
    tasks = job["tasks"]
    horizon = sum(max([task["duration"]] + [arc["lag"] for arc in task["arcs"]]) for task in tasks)
    model = cp_model.CpModel()
    starts = [model.new_int_var(0, horizon, "") for _ in tasks]
    last = model.new_int_var(0, horizon, "")
    for task, start in zip(tasks, starts):
        model.add(last >= start + task["duration"])
        for arc in task["arcs"]:
            model.add(starts[arc["to"]] >= start + arc["lag"])
    intervals = [model.new_fixed_size_interval_var(start, task["duration"], "") for task, start in zip(tasks, starts)]
    for resource, capacity in enumerate(job["capacities"]):
        model.add_cumulative(intervals, [task["demands"][resource] for task in tasks], capacity)
    model.minimize(last)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = job["seconds"]
    solver.parameters.num_workers = job["workers"]
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return {"starts": [solver.value(start) for start in starts]} if found else {}


for line in sys.stdin:
    print(json.dumps(solve(json.loads(line))), flush=True)
