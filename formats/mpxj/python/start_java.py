"""Importing this starts Java with MPXJ. The options shorten the start, and keep MPXJ's logger quiet."""
import sys

import jpype
import mpxj

NO_JAVA = 71

try:
    jpype.startJVM("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Djava.awt.headless=true", "-Duser.timezone=UTC",
        "-Dlog4j2.loggerContextFactory=org.apache.logging.log4j.simple.SimpleLoggerContextFactory")
except Exception:
    sys.exit(NO_JAVA)
