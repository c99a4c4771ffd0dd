"""Finds a Java that can run the engine."""

import os
import re
import shutil
import subprocess
from pathlib import Path

_OLDEST = 17


def find_java() -> Path | None:
    """The home of ES_JAVA_HOME's Java, or else of the one on the PATH, if it is recent enough."""
    chosen = os.environ.get("ES_JAVA_HOME")
    program = shutil.which("java", path=f"{chosen}/bin" if chosen else None)
    if program is None:
        return None
    report = subprocess.run(
        [program, "-XshowSettings:properties", "-version"], capture_output=True, timeout=120, check=False
    ).stderr
    version = re.search(rb"java\.specification\.version = (\d+)", report)
    home = re.search(rb"java\.home = (.+)", report)
    if version and home and int(version[1]) >= _OLDEST:
        return Path(os.fsdecode(home[1].strip()))
    return None
