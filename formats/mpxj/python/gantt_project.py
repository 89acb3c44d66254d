"""Makes up for what MPXJ 16 leaves out of a GanttProject file, or misreads."""
from xml.etree import ElementTree

import jpype
from java.io import ByteArrayInputStream
from java.time import LocalDate
from org.mpxj import Availability, ConstraintType, Duration, Relation, RelationType, TimeUnit
from org.mpxj.common import LocalDateTimeHelper
from org.mpxj.ganttproject import GanttProjectReader

LINK_TYPES = {"1": RelationType.START_START, "3": RelationType.FINISH_FINISH, "4": RelationType.START_FINISH}
YEARS_OF_HOLIDAYS = 20

def read_gantt_project(source):
    root = ElementTree.parse(source).getroot()
    spell_out_calendar(root)
    for node in root.iter("task"):
        # The date stays in the file when the planner switches the earliest start off.
        if node.get("thirdDate-constraint") == "0":
            node.attrib.pop("thirdDate", None)
    plan = GanttProjectReader().read(ByteArrayInputStream(ElementTree.tostring(root, encoding="utf-8")))
    # MPXJ numbers from 1, and GanttProject from 0.
    tasks = {node: plan.getTaskByUniqueID(jpype.JInt(int(node.get("id")) + 1)) for node in root.iterfind("tasks//task")}
    add_links(tasks)
    keep_typed_starts(plan, tasks)
    add_days_off(plan, root)
    for node, task in tasks.items():
        task.setNotes((node.findtext("notes") or "").strip())
        add_work(task)
    number_outline(plan.getChildTasks(), "")
    return plan

def spell_out_calendar(root):
    """MPXJ skips holidays that come every year, and rests on days that are only coloured or only shown as weekends."""
    first = min((int(node.get("start")[:4]) for node in root.iter("task") if node.get("start")), default=2000)
    for calendar in root.iterfind("calendars"):
        days = calendar.findall("date")
        dated = {(day.get("year"), day.get("month"), day.get("date")) for day in days}
        for day in days:
            if day.get("type") == "NEUTRAL" or not day.get("year"):
                calendar.remove(day)
            if day.get("type") != "NEUTRAL" and not day.get("year"):
                month, date = day.get("month"), day.get("date")
                for year in range(first, first + YEARS_OF_HOLIDAYS):
                    if (str(year), month, date) not in dated and int(date) <= LocalDate.of(year, int(month), 1).lengthOfMonth():
                        ElementTree.SubElement(calendar, "date", day.attrib, year=str(year))
        if calendar.find("day-types/only-show-weekends[@value='true']") is not None:
            for week in calendar.iter("default-week"):
                week.attrib.update(dict.fromkeys(["mon", "tue", "wed", "thu", "fri", "sat", "sun"], "0"))

def add_links(tasks):
    """MPXJ reads only the links that leave a task of the top level."""
    by_id = {node.get("id"): task for node, task in tasks.items()}
    for node, task in tasks.items():
        for link in node.iterfind("depend"):
            successor = by_id.get(link.get("id"))
            if successor is not None and not successor.isPredecessor(task):
                kind = LINK_TYPES.get(link.get("type"), RelationType.FINISH_START)
                lag = Duration.getInstance(int(link.get("difference") or 0), TimeUnit.DAYS)
                successor.addPredecessor(Relation.Builder().predecessorTask(task).type(kind).lag(lag))

def keep_typed_starts(plan, tasks):
    """GanttProject leaves a task where it was put, unless a strong link pulls it. MS Project needs a constraint for that."""
    pulled = {link.get("id") for node in tasks for link in node.iterfind("depend") if link.get("hardness") != "Rubber"}
    first = plan.getProjectProperties().getStartDate()
    for node, task in tasks.items():
        if node.get("id") not in pulled and not task.hasChildTasks() and task.getStart().isAfter(first):
            task.setConstraintType(ConstraintType.START_NO_EARLIER_THAN)
            task.setConstraintDate(task.getStart())

def add_days_off(plan, root):
    """GanttProject does not stretch a task over them, so they are periods without capacity. The end is the first day back."""
    for resource in plan.getResources():
        nodes = root.findall(f"vacations/vacation[@resourceid='{resource.getUniqueID() - 1}']")
        if not nodes:
            continue
        periods, since = resource.getAvailability(), LocalDateTimeHelper.START_DATE_NA
        periods.clear()
        for dates in sorted((node.get("start"), node.get("end")) for node in nodes):
            away, back = (LocalDate.parse(date).atStartOfDay() for date in dates)
            if away.isAfter(since):
                periods.add(Availability(since, away.minusMinutes(1), jpype.JDouble(100)))
            since = LocalDateTimeHelper.max(since, back)
        periods.add(Availability(since, LocalDateTimeHelper.END_DATE_NA, jpype.JDouble(100)))

def add_work(task):
    """MPXJ gives a resource at half load the task's whole work, which MS Project would answer by doubling the duration."""
    done = float(task.getPercentageComplete() or 0) / 100
    for assignment in task.getResourceAssignments():
        days = task.getDuration().getDuration() * float(assignment.getUnits()) / 100
        assignment.setWork(Duration.getInstance(days, TimeUnit.DAYS))
        assignment.setActualWork(Duration.getInstance(days * done, TimeUnit.DAYS))
        assignment.setRemainingWork(Duration.getInstance(days * (1 - done), TimeUnit.DAYS))

def number_outline(tasks, prefix):
    for number, task in enumerate(tasks, 1):
        task.setOutlineNumber(f"{prefix}{number}")
        task.setWBS(f"{prefix}{number}")
        number_outline(task.getChildTasks(), f"{prefix}{number}.")
