"""The sources that every tool builds, in the folders that both Maven plugins expect."""

import re
import subprocess
import sys
import tarfile
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
GOOGLETEST = Path("/usr/src/googletest")
SOURCE_EXTENSIONS = (".c", ".cc", ".cppm")


@dataclass
class Library:
    name: str
    files: dict  # text by relative path
    needs: list = field(default_factory=list)
    include_dirs: list = field(default_factory=list)
    system_libraries: list = field(default_factory=list)

    def sources(self):
        return sorted(path for path in self.files if path.endswith(SOURCE_EXTENSIONS))


@dataclass
class Workload:
    libraries: list  # each after those that it needs
    cxx: bool = False
    modules: bool = False
    heap: str = ""
    common_headers: str = ""  # what a developer would precompile by hand

    @property
    def compilers(self):
        return ("clang-19", "clang++-19") if self.modules else ("gcc", "g++")

    @property
    def flags(self):
        """Linkstage gives gcc the last one to track headers, and it also saves gcc some time."""
        return ["-O2", "-DNDEBUG", *([] if self.modules else ["-fno-canonical-system-headers"])]

    @property
    def standard(self):
        return "20" if self.modules else "17"


C_SOURCE = """\
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "{library}.h"
{include}
int {function}(int seed) {{
  char text[32];
  int sum = 0;
  for (int i = 0; i < seed; i++) sum += abs(seed * {factor} - i);
  snprintf(text, sizeof text, "%d", sum);
  return (int) strlen(text) + {call};
}}
"""


def chain(length, size, heap=""):
    """Libraries of small C files, each of which calls the library below."""
    libraries = []
    for level in range(length):
        name, below = f"l{level}", f"l{level - 1}" if level else None
        header = "".join(f"int {name}_f{n}(int);\n" for n in range(size))
        files = {f"src/main/include/{name}.h": "#pragma once\n" + header}
        for n in range(size):
            files[f"src/main/c/f{n}.c"] = C_SOURCE.format(
                library=name,
                include=f'#include "{below}.h"\n' if below else "",
                function=f"{name}_f{n}",
                factor=level * size + n + 3,
                call=f"{below}_f{n}(sum)" if below else "sum",
            )
        libraries.append(Library(name, files, [below] if below else []))
    return Workload(libraries, heap=heap)


def googletest():
    """gtest and gmock from Debian's package, one object for each source."""
    if not GOOGLETEST.is_dir():
        sys.exit(f"{GOOGLETEST} is missing. Install the package googletest.")

    def library(name, folder, needs):
        files = {}
        for part, target in (("include", "src/main/include"), ("src", "src/main/c++/src")):
            root = GOOGLETEST / folder / part
            for file in root.rglob("*"):
                if file.suffix in (".h", ".cc") and not file.stem.endswith(("-all", "_main")):
                    files[f"{target}/{file.relative_to(root)}"] = file.read_text("utf-8")
        return Library(name, files, needs, ["src/main/c++"])

    return Workload(
        [library("gtest", "googletest", []), library("gmock", "googlemock", ["gtest"])], cxx=True
    )


def release_files(package, place):
    """The C++ files in a Debian source package. `place` gives a file's path here, or None."""
    subprocess.run([ROOT / "scripts/sources", package], check=True)
    files = {}
    with tarfile.open(next((ROOT / ".cache/sources" / package).iterdir())) as archive:
        for member in archive:
            path = member.isfile() and member.name.endswith((".cpp", ".h")) and place(member.name)
            if path:
                files[path.replace(".cpp", ".cc")] = archive.extractfile(member).read().decode("utf-8")
    return files


def yaml_cpp():
    """31 sources."""

    def place(name):
        _, folder, rest = [*name.split("/", 2), ""][:3]
        top = {"src": "src/main/c++", "include": "src/main/include"}.get(folder)
        return top and f"{top}/{rest}"

    # The standard headers that its files name most often.
    headers = "<string> <vector> <sstream> <cstddef> <memory> <map>"
    library = Library("yaml", release_files("yaml-cpp", place))
    return Workload([library], cxx=True, common_headers=headers)


def antlr():
    """The C++ runtime of ANTLR: 148 sources."""

    def place(name):
        _, found, rest = name.partition("runtime/src/")
        return found and f"src/main/{'include' if name.endswith('.h') else 'c++'}/{rest}"

    files = release_files("antlr4-cpp-runtime", place)
    folders = sorted({str(Path(path).parent) for path in files if path.endswith(".h")})[1:]
    # The standard headers in the one header that all of its sources include.
    headers = re.findall(r"^#include (<.*>)", files["src/main/include/antlr4-common.h"], re.MULTILINE)
    library = Library("antlr", files, include_dirs=folders, system_libraries=["uuid"])
    return Workload([library], cxx=True, common_headers=" ".join(headers))


MODULE_SOURCE = """\
module;
#include <algorithm>
#include <string>
#include <vector>
export module m{n};
{imports}
export int f{n}(int seed) {{
  std::vector<std::string> words;
  for (int i = 0; i < seed; i++) words.push_back(std::to_string(i * {n}));
  std::sort(words.begin(), words.end());
  return static_cast<int>(words.size()){calls};
}}
"""


def modules(size):
    """One library of C++ modules, each of which imports up to two earlier ones."""
    files = {}
    for n in range(size):
        imported = sorted({(n - 1) // 2, (n - 1) // 3}) if n else []
        files[f"src/main/c++/m{n}.cppm"] = MODULE_SOURCE.format(
            n=n,
            imports="".join(f"import m{other};\n" for other in imported),
            calls="".join(f" + f{other}(seed)" for other in imported),
        )
    return Workload([Library("mods", files)], cxx=True, modules=True)


ALL = {
    "googletest": lambda options: googletest(),
    "chain": lambda options: chain(options.libraries, options.files),
    "large": lambda options: chain(options.libraries, 10 * options.files, heap="-Xmx256m"),
    "modules": lambda options: modules(max(2, options.files // 2)),
}
