"""Builds the Python package's extension module with CMake, for pip."""
import os
import re
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
SCRATCH = ROOT / "build-python"


def project_version() -> str:
    return re.findall(r"project\(myotis VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]


def needed_packages() -> list[str]:
    return re.sub("#.*", "", (ROOT / "tools/packages.txt").read_text()).split() + ["pybind11-dev", "python3-dev"]


class BuildWithCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        # A checkout that has been built has nearly all of it already.
        folder = ROOT / "build"
        module = Path(self.get_ext_fullpath(extension.name))
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count()))
        try:
            subprocess.run(["cmake", "--preset", "release", f"-DMYOTIS_PYTHON={sys.executable}"], cwd=ROOT, check=True)
            subprocess.run(["cmake", "--build", folder, "--parallel", jobs, "--target", "myotis_python"], check=True)
        except (OSError, subprocess.CalledProcessError):
            sys.exit("The build failed. On Debian 12 it needs: apt-get install " + " ".join(needed_packages()))
        self.mkpath(str(module.parent))
        self.copy_file(str(folder / "python/_core.so"), str(module))


SCRATCH.mkdir(exist_ok=True)
setup(
    version=project_version(),
    ext_modules=[Extension("myotis._core", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": str(SCRATCH)}, "egg_info": {"egg_base": SCRATCH.name}},
)
