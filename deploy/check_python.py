"""Exit 1, saying why, unless Skymend can be installed with the Python that runs this.

The limits are those of the wheels of OR-Tools and numba. Old Pythons must be able to parse this
file, so it has no annotations or f-strings.
"""

import platform
import sys
import sysconfig

OLDEST, NEWEST = (3, 11), (3, 14)
OLDEST_GLIBC = (2, 28)
MACHINES = {"Linux": ("x86_64", "aarch64"), "Darwin": ("arm64",), "Windows": ("AMD64",)}
NEEDED = (
    "Skymend needs CPython 3.11 to 3.14, on 64-bit Linux with glibc 2.28 or later, "
    "a Mac with Apple silicon, or x64 Windows."
)


def obstacle():
    """What rules this Python out, or None."""
    system, machine = platform.system(), platform.machine()
    if platform.python_implementation() != "CPython":
        return "is " + platform.python_implementation()
    if not OLDEST <= sys.version_info[:2] <= NEWEST:
        return "is Python " + ".".join(map(str, sys.version_info[:2]))
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        return "is a free-threaded build"
    if sys.maxsize < 2**32:
        return "is a 32-bit build"
    if machine not in MACHINES.get(system, ()):
        return "is built for " + system + " on " + machine
    if system == "Linux" and glibc_version() < OLDEST_GLIBC:
        return "runs on another C library, or an older one"
    return None


def glibc_version():
    name, version = platform.libc_ver()
    return tuple(map(int, version.split(".")[:2])) if name == "glibc" else ()


if __name__ == "__main__" and obstacle():
    sys.exit(NEEDED + "\n" + sys.executable + " " + obstacle() + ".")
