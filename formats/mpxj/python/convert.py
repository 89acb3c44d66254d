"""convert.py INPUT OUTPUT READER: has MPXJ convert a file. The last line of its errors is the cause."""
import sys

import start_java
import jpype
from gantt_project import read_gantt_project
from java.nio.charset import StandardCharsets
from org.mpxj.mspdi import MSPDIWriter
from org.mpxj.primavera import PrimaveraPMFileReader, PrimaveraXERFileWriter
from org.mpxj.reader import UniversalProjectReader

def convert_primavera(source, output):
    reader, writer = PrimaveraPMFileReader(), PrimaveraXERFileWriter()
    reader.setLinkCrossProjectRelations(True)
    writer.setCharset(StandardCharsets.UTF_8)
    plans = reader.readAll(source)
    # The XER would not tell a baseline from a project.
    plans.removeIf(lambda plan: bool(plan.getProjectProperties().getProjectIsBaseline()))
    if plans.isEmpty():
        sys.exit("it holds no plan")
    writer.write(plans, output)

def write_for_project(plan, output):
    if plan is None:
        sys.exit("it holds no plan")
    properties = plan.getProjectProperties()
    if properties.getFileType() != "MPP" and properties.getName():
        properties.setProjectTitle(properties.getName())
    # Where MPXJ has not read which resources may be levelled, it says that none may.
    if not any(resource.getCanLevel() for resource in plan.getResources()):
        for resource in plan.getResources():
            resource.setCanLevel(True)
    writer = MSPDIWriter()
    writer.setWriteTimephasedData(True)
    writer.write(plan, output)

source, output, reader = sys.argv[1:]
try:
    if reader == "primavera":
        convert_primavera(source, output)
    elif reader == "gantt-project":
        write_for_project(read_gantt_project(source), output)
    else:
        write_for_project(UniversalProjectReader().read(source), output)
except jpype.JException as error:
    while error.getCause() is not None:
        error = error.getCause()
    sys.exit(" ".join(str(error.getMessage() or error.getClass().getSimpleName()).split()))
