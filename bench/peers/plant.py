"""The optimum of a small portfolio with plant and people: one job a line on standard input, one answer a line on output.

A job has an `objective` and a `native` portfolio, as test/solver/plant-portfolio.ts writes it. Entente's reader has no part
in this. The answer has the least cost, and the fewest `ties` at that cost: moves and pauses together.
"""

import json
import math
import sys

from ortools.sat.python import cp_model

# In CP-SAT's deterministic seconds. What it has not proven by then is missing from the answer.
EFFORT = 10


def modes_of(activity):
    return activity.get("modes", [activity])


def pools_of(mode, resources):
    """For each need, the count and the able people's speeds."""
    able = lambda skill: {each["id"]: each["skills"][skill] for each in resources if skill in each.get("skills", {})}
    by_skill = [(count, able(skill)) for skill, count in mode.get("skills", {}).items()]
    return by_skill + [(each["units"], dict.fromkeys(each["resources"], 1)) for each in mode.get("anyOf", [])]


def duration_of(activity, mode, resources, speed=1):
    units = sum(mode.get("needs", {}).values()) + sum(count for count, _ in pools_of(mode, resources))
    return math.ceil((math.ceil(activity["work"] / units) if "work" in activity else mode["duration"]) / speed)


def longest_of(activity, resources):
    return max(
        duration_of(activity, mode, resources, speed)
        for mode in modes_of(activity)
        for speed in [1] + [speed for _, able in pools_of(mode, resources) for speed in able.values()]
    )


def for_project(resource, field, project):
    value = resource.get(field, 0)
    return value[project] if isinstance(value, dict) else value


def absences_of(resource):
    return resource.get("exceptions", []) + [each for unit in resource.get("units", []) for each in unit["away"]]


def horizon_of(resources, projects):
    """After the last fixed date, there is room for one activity at a time, each with its travel."""
    steady = [each["to"] for resource in resources for each in absences_of(resource)]
    total = 0
    for project in projects:
        travel = max(for_project(each, "moveTime", project["id"]) for each in resources)
        total += travel
        for activity in project["activities"]:
            steady += [project["release"], activity.get("pinnedStart", 0)]
            total += longest_of(activity, resources) + travel + max([0] + [link["lag"] for link in activity["after"]])
    return max(steady) + total


class Task:
    """An activity. Its `demands` hold for all its `pieces`, so the same people stay. Interruptible work has a piece a slot."""

    def __init__(self, model, activity, release, resources, horizon):
        longest = longest_of(activity, resources)
        self.duration = model.new_int_var(1, longest, "")
        self.choose_people(model, activity, resources)
        self.start = model.new_int_var(release, horizon, "")
        self.finish = model.new_int_var(release, horizon, "")
        if "pinnedStart" in activity:
            model.add(self.start == activity["pinnedStart"])
        self.pauses = []
        if not activity.get("interruptible"):
            self.pieces = [model.new_interval_var(self.start, self.duration, self.finish, "")]
            return
        slot = self.start
        self.pieces = [model.new_fixed_size_interval_var(slot, 1, "")]
        for done in range(1, longest):
            before, slot = slot, model.new_int_var(release, horizon, "")
            goes_on, pause = model.new_bool_var(""), model.new_bool_var("")
            model.add(self.duration > done).only_enforce_if(goes_on)
            model.add(self.duration <= done).only_enforce_if(~goes_on)
            model.add(slot >= before + goes_on)
            model.add(slot <= before + goes_on).only_enforce_if(~pause)
            model.add_implication(pause, goes_on)
            self.pieces.append(model.new_optional_fixed_size_interval_var(slot, 1, goes_on, ""))
            self.pauses.append(pause)
        model.add(self.finish == slot + 1)

    def choose_people(self, model, activity, resources):
        chosen = [model.new_bool_var("") for _ in modes_of(activity)]
        model.add_exactly_one(chosen)
        shares, lengths = {}, []
        for mode, is_chosen in zip(modes_of(activity), chosen):
            lengths.append(duration_of(activity, mode, resources) * is_chosen)
            for resource, units in mode.get("needs", {}).items():
                shares.setdefault(resource, []).append(units * is_chosen)
            for count, able in pools_of(mode, resources):
                team = {person: model.new_bool_var("") for person in able}
                model.add(sum(team.values()) == count * is_chosen)
                for person, is_in in team.items():
                    shares.setdefault(person, []).append(is_in)
                    lengths.append(duration_of(activity, mode, resources, able[person]) * is_in)
        model.add_max_equality(self.duration, lengths)
        self.demands = {each["id"]: model.new_int_var(0, capacity_of(each), "") for each in resources if each["id"] in shares}
        for resource, demand in self.demands.items():
            model.add(demand == sum(shares[resource]))

    def use_in(self, model, resource, slot):
        use = model.new_int_var(0, capacity_of(resource), "")
        for piece in self.pieces:
            is_later, is_over = model.new_bool_var(""), model.new_bool_var("")
            model.add(piece.start_expr() > slot).only_enforce_if(is_later)
            model.add(piece.start_expr() <= slot).only_enforce_if(~is_later)
            model.add(piece.end_expr() <= slot).only_enforce_if(is_over)
            model.add(piece.end_expr() > slot).only_enforce_if(~is_over)
            model.add(use >= self.demands[resource["id"]]).only_enforce_if(~is_later, ~is_over)
        return use


def capacity_of(resource):
    return len(resource["units"]) if "units" in resource else resource["capacity"]


def add_capacity(model, resource, tasks):
    users = [(piece, task.demands[resource["id"]]) for task in tasks for piece in task.pieces]
    users += [(model.new_fixed_size_interval_var(each["from"], each["to"] - each["from"], ""), 1) for each in absences_of(resource)]
    model.add_cumulative([interval for interval, _ in users], [demand for _, demand in users], capacity_of(resource))


def add_travel(model, resource, tasks_by_site, horizon):
    """Each unit belongs to one site in each slot, at first to any. After a change it travels. Returns each possible move."""
    moves, working = [], {(site, slot): [] for site in tasks_by_site for slot in range(horizon)}
    for unit in resource.get("units") or [{"away": []}] * resource["capacity"]:
        slots = [slot for slot in range(horizon) if not any(each["from"] <= slot < each["to"] for each in unit["away"])]
        is_at = {site: [model.new_bool_var("") for _ in slots] for site in tasks_by_site}
        for places in zip(*is_at.values()):
            model.add_exactly_one(places)
        for site, is_here in is_at.items():
            time = for_project(resource, "moveTime", site)
            for index, slot in enumerate(slots):
                is_ready = model.new_bool_var("")
                model.add_min_equality(is_ready, is_here[max(0, index - time) : index + 1])
                working[site, slot].append(is_ready)
            for before, after in zip(is_here, is_here[1:]):
                moves.append((model.new_bool_var(""), for_project(resource, "moveCost", site)))
                model.add_bool_or(before, ~after, moves[-1][0])
    for (site, slot), units in working.items():
        model.add(sum(task.use_in(model, resource, slot) for task in tasks_by_site[site]) <= sum(units))
    return moves


def add_links(model, activities, tasks):
    for activity in activities:
        for link in activity["after"]:
            ends = zip(link["type"], (tasks[link["activity"]], tasks[activity["id"]]))
            earlier, later = (task.finish if end == "F" else task.start for end, task in ends)
            model.add(later - earlier >= link["lag"])
            if "maxLag" in link:
                model.add(later - earlier <= link["maxLag"])


def solve(native, objective):
    resources, projects = native["resources"], native["projects"]
    horizon = horizon_of(resources, projects)
    model = cp_model.CpModel()
    tasks, costs, ties = {}, [], []
    for project in projects:
        own = {each["id"]: Task(model, each, project["release"], resources, horizon) for each in project["activities"]}
        tasks[project["id"]] = own
        add_links(model, project["activities"], own)
        delay = model.new_int_var(0, horizon, "")
        model.add_max_equality(delay, [0] + [task.finish - project["due"] for task in own.values()])
        costs.append(project["weight"] * delay)
        ties += [pause for task in own.values() for pause in task.pauses]
    for resource in resources:
        needing = lambda own: [task for task in own.values() if resource["id"] in task.demands]
        by_site = {site: needing(own) for site, own in tasks.items() if needing(own)}
        users = [task for own in by_site.values() for task in own]
        add_capacity(model, resource, users)
        moves = add_travel(model, resource, by_site, horizon) if users and resource.keys() & {"moveTime", "moveCost"} else []
        ties += [move for move, _ in moves]
        if objective == "cost":
            costs += [cost * move for move, cost in moves]
            for task in users:
                time = model.new_int_var(0, horizon * capacity_of(resource), "")
                model.add_multiplication_equality(time, task.duration, task.demands[resource["id"]])
                costs.append(resource["price"] * time)

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 0
    solver.parameters.max_deterministic_time = EFFORT
    least = []
    for terms in (costs, ties):
        model.minimize(sum(terms))
        status = solver.status_name(solver.solve(model))
        if status == "INFEASIBLE" and not least:
            return {"optimum": "infeasible"}
        if status != "OPTIMAL":
            return {"optimum": least[0]} if least else {}
        least.append(round(solver.objective_value))
        model.add(sum(terms) <= least[-1])
    describe = lambda task: {
        "slots": sorted({slot for each in task.pieces for slot in range(solver.value(each.start_expr()), solver.value(each.end_expr()))}),
        "has": {resource: solver.value(demand) for resource, demand in task.demands.items() if solver.value(demand)},
    }
    plan = {f"{site} {name}": describe(task) for site, own in tasks.items() for name, task in own.items()}
    return {"optimum": least[0], "fewestTies": least[1], "plan": plan}


for line in sys.stdin:
    job = json.loads(line)
    print(json.dumps(solve(job["native"], job["objective"])), flush=True)
