"""Exits with 0 if this Python has the packages that the bridge needs."""
import sys
from importlib.util import find_spec

sys.exit(0 if find_spec("mpxj") and find_spec("jpype") else 1)
