"""Importing this starts Java with MPXJ. The options shorten the start, and keep MPXJ's logger quiet."""
import sys
from importlib.metadata import version

import jpype
import mpxj

NO_JAVA, OLD_MPXJ = 71, 72
# The first release that writes several projects into one XER file.
LEAST_MPXJ = 15

if int(version("mpxj").split(".")[0]) < LEAST_MPXJ:
    print(f"MPXJ {version('mpxj')} is installed, and {LEAST_MPXJ}.0 or later is needed", file=sys.stderr)
    sys.exit(OLD_MPXJ)

try:
    jpype.startJVM("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Djava.awt.headless=true", "-Duser.timezone=UTC",
        "-Dlog4j2.loggerContextFactory=org.apache.logging.log4j.simple.SimpleLoggerContextFactory")
except Exception:
    sys.exit(NO_JAVA)
