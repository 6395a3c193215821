"""Where the jars are, and where Java is."""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from tpopt._errors import JavaNotFoundError

_LEAST_JAVA = 17
_LIBRARIES = ("lib/server/libjvm.so", "lib/server/libjvm.dylib", "bin/server/jvm.dll")


@dataclass(frozen=True)
class Installation:
    """The command that runs the launcher, the folder of jars, and the folder of the JVM's options."""

    launcher: tuple[str, ...]
    jars: Path
    conf: Path


def installation() -> Installation:
    """That in the wheel; or, after ``pip install -e``, the source tree, which is built again if it has changed."""
    package = Path(__file__).resolve().parent
    home = package / "home"
    if not home.is_dir():
        home = package.parent.parent
        if (home / "pom.xml").exists():
            launcher = ("bash", str(home / "tpopt"))
            subprocess.run([*launcher, "--version"], check=True, stdout=subprocess.DEVNULL)
            return Installation(launcher, home / "tpopt-cli/target/lib", home / "tpopt-dist/src/conf")
    script = (str(home / "bin/tpopt.cmd"),) if sys.platform == "win32" else ("sh", str(home / "bin/tpopt"))
    return Installation(script, home / "lib", home / "conf")


def java_command() -> str:
    """The launcher's choice: that of JAVA_HOME if it is set, and else the one on the PATH."""
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=str(Path(home, "bin")) if home else None)
    if java is None:
        raise _no_java(f"JAVA_HOME ({home}) holds none" if home else "none was found")
    return java


def jvm_library() -> Path:
    """Java is asked for its home, since the command may be a shim, as on macOS and with version managers."""
    java = java_command()
    asked = subprocess.run([java, "-XshowSettings:properties", "-version"], capture_output=True, check=False)
    said = os.fsdecode(asked.stderr)
    home = re.search(r"java\.home = ([^\r\n]+)", said)
    version = re.search(r"java\.specification\.version = (?:1\.)?(\d+)", said)
    if not home or not version:
        raise _no_java(f"{java} does not run")
    if int(version[1]) < _LEAST_JAVA:
        raise _no_java(f"{java} is Java {version[1]}")
    for library in _LIBRARIES:
        if Path(home[1], library).exists():
            return Path(home[1], library)
    raise _no_java(f"{home[1]} has no server JVM")


def _no_java(problem: str) -> JavaNotFoundError:
    return JavaNotFoundError(
        f"TpopT needs Java {_LEAST_JAVA} or later, but {problem}: install it with 'conda install -c conda-forge"
        " openjdk' or 'apt install default-jre-headless', or set JAVA_HOME to where it is."
    )
