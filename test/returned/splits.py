# Prints the parts of each task in the files that are named, as MPXJ finds them in the timephased work.
import json
import sys

import start_java
from org.mpxj.reader import UniversalProjectReader


def splits_in(path):
    tasks = UniversalProjectReader().read(path).getTasks()
    return {
        str(task.getUniqueID()): [f"{part.getStart()} {part.getEnd()}" for part in task.getWorkSplits()]
        for task in tasks
    }


print(json.dumps([splits_in(path) for path in sys.argv[1:]]))
