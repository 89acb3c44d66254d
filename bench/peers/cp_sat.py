"""Solves whole portfolios with OR-Tools CP-SAT: one job a line on standard input, one answer a line on standard output.

A job has Entente's `portfolio` in slots, an `objective`, `seconds`, `workers`, a `seed`, and maybe a `hint` schedule.
"""

import json
import sys

from ortools.sat.python import cp_model

# Room beyond the hint's last finish: a lower delay may need a slightly later one.
HORIZON_MARGIN = 1.1


def periods_of(profile, horizon):
    start = 0
    for length, value in zip(profile[:-1:2], profile[1::2]):
        yield start, start + length, value
        start += length
    yield start, max(start, horizon), profile[-1]


def horizon_of(portfolio, hint):
    if hint:
        return int(HORIZON_MARGIN * max(each["finish"] or 0 for each in hint["projects"])) + 1
    projects = portfolio["projects"]
    activities = [activity for project in projects for activity in project["activities"]]
    resources = portfolio["resources"] + [each for project in projects for each in project["resources"]]
    steady = max(
        [sum(each["capacity"][:-1:2]) for each in resources]
        + [project["release"] for project in projects]
        + [activity.get(bound, 0) for activity in activities for bound in ("earliestStart", "pinnedStart")]
    )
    return steady + sum(
        max(mode["duration"] for mode in activity["modes"]) + max([0] + [link["lag"] for link in activity["links"]])
        for activity in activities
    )


class Task:
    """An activity's variables. Those of a rejected project take no capacity and bind nothing."""

    def __init__(self, model, activity, release, horizon, accepted):
        self.activity = activity
        modes = activity["modes"]
        self.start = model.new_int_var(max(release, activity.get("earliestStart", 0)), horizon, "")
        if len(modes) == 1:
            self.chosen = [accepted]
            self.duration = modes[0]["duration"]
            self.finish = self.start + self.duration
        else:
            self.chosen = [model.new_bool_var("") for _ in modes]
            model.add(sum(self.chosen) == accepted)
            lengths = cp_model.Domain.from_values([mode["duration"] for mode in modes])
            self.duration = model.new_int_var_from_domain(lengths, "")
            self.finish = model.new_int_var(0, horizon, "")
            for mode, chosen in zip(modes, self.chosen):
                model.add(self.duration == mode["duration"]).only_enforce_if(chosen)
        self.interval = model.new_optional_interval_var(self.start, self.duration, self.finish, accepted, "")
        if "pinnedStart" in activity:
            model.add(self.start == activity["pinnedStart"]).only_enforce_if(accepted)
        if "deadline" in activity:
            model.add(self.finish <= activity["deadline"]).only_enforce_if(accepted)

    def weighted(self, amount_of):
        return sum(amount_of(mode) * chosen for mode, chosen in zip(self.activity["modes"], self.chosen))

    def demand(self, model, resource):
        units = [units_of(mode, resource) if mode["duration"] > 0 else 0 for mode in self.activity["modes"]]
        if len(set(units)) == 1:
            return units[0] or None
        demand = model.new_int_var_from_domain(cp_model.Domain.from_values(units), "")
        for amount, chosen in zip(units, self.chosen):
            model.add(demand == amount).only_enforce_if(chosen)
        return demand


def units_of(mode, resource):
    return sum(each["units"] for each in mode["demands"] if each["resource"] == resource["id"])


def add_resource(model, resource, tasks, horizon):
    users = [(task.interval, demand) for task in tasks if (demand := task.demand(model, resource)) is not None]
    periods = list(periods_of(resource["capacity"], horizon))
    peak = max(value for _, _, value in periods)
    for start, end, value in periods:
        if value < peak and end > start:
            users.append((model.new_fixed_size_interval_var(start, end - start, ""), peak - value))
    model.add_cumulative([interval for interval, _ in users], [demand for _, demand in users], peak)


class Project:
    def __init__(self, model, project, shared, horizon):
        self.project = project
        accepted = self.accepted = model.new_bool_var("") if "value" in project else model.new_constant(1)
        tasks = self.tasks = {
            each["id"]: Task(model, each, project["release"], horizon, accepted) for each in project["activities"]
        }
        self.finish = model.new_int_var(0, horizon, "")
        for task in tasks.values():
            model.add(self.finish >= task.finish).only_enforce_if(accepted)
            for link in task.activity["links"]:
                before = tasks[link["predecessor"]]
                earlier = before.finish if link["fromEnd"] == "finish" else before.start
                later = task.finish if link["toEnd"] == "finish" else task.start
                model.add(later >= earlier + link["lag"]).only_enforce_if(accepted)
        if "deadline" in project:
            model.add(self.finish <= project["deadline"])
        for resource in project["resources"]:
            add_resource(model, resource, tasks.values(), horizon)
        for budget in project.get("budgets", []):
            spent = lambda mode: sum(each["amount"] for each in mode.get("spends", []) if each["budget"] == budget["id"])
            model.add(sum(task.weighted(spent) for task in tasks.values()) <= budget["amount"])

        self.delay = lateness = model.new_int_var(0, horizon, "")
        model.add(self.delay >= self.finish - project["due"])
        if project["delayCost"] == "quadratic":
            lateness = model.new_int_var(0, horizon**2, "")
            model.add_multiplication_equality(lateness, self.delay, self.delay)
        self.delay_cost = project["weight"] * lateness + project.get("value", 0) * (1 - accepted)
        resources = shared + project["resources"]
        price = lambda mode: mode["duration"] * sum(each["price"] * units_of(mode, each) for each in resources)
        self.resource_cost = sum(task.weighted(price) for task in tasks.values())

    def hint(self, model, schedule):
        model.add_hint(self.finish, schedule["finish"])
        model.add_hint(self.delay, max(0, schedule["finish"] - self.project["due"]))
        for entry in schedule["activities"]:
            task = self.tasks[entry["id"]]
            model.add_hint(task.start, entry["start"])
            if len(task.chosen) > 1:
                model.add_hint(task.finish, entry["finish"])
                model.add_hint(task.duration, entry["finish"] - entry["start"])
                for number, chosen in enumerate(task.chosen, 1):
                    model.add_hint(chosen, number == entry["mode"])

    def schedule(self, solver):
        if not solver.value(self.accepted):
            return {"id": self.project["id"], "accepted": False, "finish": None, "activities": []}
        activities = [
            {
                "id": name,
                "start": solver.value(task.start),
                "finish": solver.value(task.finish),
                "mode": [solver.value(each) for each in task.chosen].index(1) + 1,
            }
            for name, task in self.tasks.items()
        ]
        finish = max(each["finish"] for each in activities)
        return {"id": self.project["id"], "accepted": True, "finish": finish, "activities": activities}


def solve(job):
    portfolio, hint = job["portfolio"], job.get("hint")
    horizon = horizon_of(portfolio, hint)
    model = cp_model.CpModel()
    projects = {each["id"]: Project(model, each, portfolio["resources"], horizon) for each in portfolio["projects"]}
    for resource in portfolio["resources"]:
        add_resource(model, resource, [task for each in projects.values() for task in each.tasks.values()], horizon)
    for project in projects.values():
        for before in map(projects.get, project.project["after"]):
            model.add_implication(project.accepted, before.accepted)
            for task in project.tasks.values():
                model.add(task.start >= before.finish).only_enforce_if(project.accepted)
    for schedule in hint["projects"] if hint else []:
        projects[schedule["id"]].hint(model, schedule)

    if job["objective"] == "makespan":
        last = model.new_int_var(0, horizon, "")
        model.add_max_equality(last, [each.finish for each in projects.values()])
        if hint:
            model.add_hint(last, max(each["finish"] for each in hint["projects"]))
        model.minimize(last + (horizon + 1) * sum(1 - each.accepted for each in projects.values()))
    else:
        with_resources = job["objective"] == "cost"
        model.minimize(sum(each.delay_cost + (each.resource_cost if with_resources else 0) for each in projects.values()))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = job["seconds"]
    solver.parameters.num_workers = job["workers"]
    solver.parameters.random_seed = job["seed"]
    status = solver.status_name(solver.solve(model))
    found = status in ("OPTIMAL", "FEASIBLE")
    return {"status": status, "projects": [each.schedule(solver) for each in projects.values()] if found else None}


for line in sys.stdin:
    print(json.dumps(solve(json.loads(line))), flush=True)
