"""The ``tpopt`` command, which hands over to the launcher."""

import os
import signal
import subprocess
import sys

from tpopt._errors import JavaNotFoundError
from tpopt._installation import installation, java_command


def main() -> int:
    try:
        java_command()
    except JavaNotFoundError as error:
        print(f"tpopt: {error}", file=sys.stderr)
        return 1
    command = [*installation().launcher, *sys.argv[1:]]
    if sys.platform == "win32":
        return subprocess.call(command)
    # Python ignores a closed pipe, and so would every program that the launcher starts.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execvp(command[0], command)


if __name__ == "__main__":
    sys.exit(main())
