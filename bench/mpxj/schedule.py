# Reads a JSON list of paths from standard input, schedules each file with MPXJ, and prints the dates as JSON.
import json
import sys

import start_java
from org.mpxj import Duration, TimeUnit
from org.mpxj.cpm import MicrosoftScheduler, PrimaveraScheduler
from org.mpxj.reader import UniversalProjectReader

NOTHING = Duration.getInstance(0, TimeUnit.HOURS)


def text(value):
    return None if value is None else str(value)


def fill_defaults(project):
    """The tools take a missing amount as zero, or as all that is left. MPXJ's schedulers refuse it."""
    for task in project.getTasks():
        if task.getActualDuration() is None:
            task.setActualDuration(NOTHING)
        if task.getRemainingDuration() is None:
            task.setRemainingDuration(task.getDuration())
        for assignment in task.getResourceAssignments():
            if assignment.getWork() is None and task.getDuration() is not None:
                share = float(assignment.getUnits()) / 100
                assignment.setWork(Duration.getInstance(share * task.getDuration().getDuration(), task.getDuration().getUnits()))
            if assignment.getRemainingWork() is None:
                assignment.setRemainingWork(assignment.getWork())


def clear_placeholders(project):
    """Aspose.Tasks writes this date where a task has none, and MPXJ would take the work for finished."""
    for task in project.getTasks():
        if text(task.getActualStart()) == "2000-01-01T00:00":
            task.setActualStart(None)
        if text(task.getActualFinish()) == "2000-01-01T00:00":
            task.setActualFinish(None)


def schedule(project):
    properties = project.getProjectProperties()
    is_primavera = properties.getFileApplication() == "Primavera"
    fill_defaults(project)
    clear_placeholders(project)
    if is_primavera:
        tasks = [task for task in project.getTasks() if task.getActivityType() is not None]
        PrimaveraScheduler().schedule(project, properties.getPlannedStart() or properties.getStartDate())
    else:
        scheduler = MicrosoftScheduler()
        tasks = [task for task in project.getTasks() if scheduler.isTask(task)]
        scheduler.schedule(project, properties.getStartDate())
    return [
        {
            "project": text(properties.getProjectID()) if is_primavera else None,
            "id": text(task.getActivityID() if is_primavera else task.getUniqueID()),
            "start": text(task.getStart()),
            "finish": text(task.getFinish()),
        }
        for task in tasks
    ]


def judge(path):
    result = {"isRead": False, "tasks": [], "errors": []}
    try:
        projects = UniversalProjectReader().readAll(path)
    except Exception as error:
        return {**result, "errors": [str(error)]}
    result["isRead"] = not projects.isEmpty()
    for project in projects:
        try:
            result["tasks"] += schedule(project)
        except Exception as error:
            result["errors"].append(str(error))
    return result


print(json.dumps([judge(path) for path in json.load(sys.stdin)]))
