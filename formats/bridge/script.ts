// The Python program that calls MPXJ.
import { START_MPXJ } from "./mpxj.ts";

/** Its arguments are the input, the output and the target format. The last line of its errors is the cause. */
export const CONVERSION_SCRIPT = `${START_MPXJ}
from java.nio.charset import StandardCharsets
from org.mpxj import ConstraintType
from org.mpxj.mspdi import MSPDIWriter
from org.mpxj.primavera import PrimaveraPMFileReader, PrimaveraXERFileWriter
from org.mpxj.reader import UniversalProjectReader

def keep_typed_starts(plan):
    """GanttProject leaves a task without predecessors where it was put. MS Project needs a constraint for that."""
    properties = plan.getProjectProperties()
    properties.setProjectTitle(properties.getName())
    for task in plan.getTasks():
        is_free = task.getConstraintDate() is None and task.getPredecessors().isEmpty() and not task.hasChildTasks()
        if is_free and task.getStart() is not None and task.getStart().isAfter(properties.getStartDate()):
            task.setConstraintType(ConstraintType.START_NO_EARLIER_THAN)
            task.setConstraintDate(task.getStart())

source, output, target = sys.argv[1:]
try:
    if target == "xer":
        reader, writer = PrimaveraPMFileReader(), PrimaveraXERFileWriter()
        reader.setLinkCrossProjectRelations(True)
        writer.setCharset(StandardCharsets.UTF_8)
        plans = reader.readAll(source)
    else:
        plans, writer = UniversalProjectReader().read(source), MSPDIWriter()
        writer.setWriteTimephasedData(True)
    if plans is None or (target == "xer" and plans.isEmpty()):
        sys.exit("it holds no plan")
    if target == "xml" and plans.getProjectProperties().getFileApplication() == "GanttProject":
        keep_typed_starts(plans)
    writer.write(plans, output)
except jpype.JException as error:
    while error.getCause() is not None:
        error = error.getCause()
    sys.exit(" ".join(str(error.getMessage() or error.getClass().getSimpleName()).split()))
`;
