"""Puts TpopT's jars and launcher into the wheel, as tpopt/home, which is laid out like the release archive."""

import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
FOLDERS = ("bin", "conf", "licenses")


def assemble(package: Path) -> None:
    """Copies them from a source distribution or the release archive, or else builds them from the source tree."""
    origin = HERE / "tpopt/home" if (HERE / "tpopt/home").is_dir() else HERE.parent
    jars = list(origin.glob("lib/*.jar"))
    if (origin / "pom.xml").exists():
        if subprocess.run(["bash", origin / "tpopt", "--version"], check=False).returncode:
            raise SystemExit("To build TpopT from its source, install a JDK (17 or later) and Maven.")
        target = origin / "tpopt-cli/target"
        jars = [*target.glob("lib/*.jar"), *target.glob("tpopt-cli-*[0-9].jar")]
        origin = origin / "tpopt-dist/src"
    if not jars:
        raise SystemExit(f"{HERE} must be built where it lies, in TpopT's source tree or its release archive.")
    home = package / "home"
    shutil.rmtree(home, ignore_errors=True)
    for folder in FOLDERS:
        shutil.copytree(origin / folder, home / folder)
    (home / "lib").mkdir()
    for jar in jars:
        shutil.copy(jar, home / "lib")


class BuildWithJars(build_py):
    def run(self) -> None:
        super().run()
        # An editable installation uses the source tree's own build.
        if not self.editable_mode:
            assemble(Path(self.build_lib, "tpopt"))


class SourceWithJars(sdist):
    """A source distribution lacks the Java sources, so it holds the jars too."""

    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        assemble(Path(base_dir, "tpopt"))


setup(cmdclass={"build_py": BuildWithJars, "sdist": SourceWithJars})
