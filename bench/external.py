#!/usr/bin/env python3
"""Times a cold external build against the project's own configure, build and install.

Both build the same unpacked release as a static and a shared library, with the same compiler, flags
and jobs, and with no compiler cache. An empty Maven reactor is timed too, and taken off Linkstage's
time. The builds take short turns, as in bench/run. The table goes to standard output as Markdown.

Exits with 1 if a build fails or installs no library. A missed target is only reported.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from runpy import run_path

sys.dont_write_bytecode = True

import tools
import turns

ROOT = Path(__file__).resolve().parent.parent
TARGET = 1.05
FLAGS = "-O2 -fPIC -DNDEBUG"

# The tool, the Debian source package, the project's folder in it, and its arguments.
PROJECTS: dict[str, tuple[str, str, str, list[str]]] = {
    "brotli": ("cmake", "brotli", ".", []),
    "fribidi": ("meson", "fribidi", ".", ["-Ddocs=false"]),
    "libpng": ("configure", "libpng1.6", ".", []),
    "lz4": ("make", "lz4", "lib", []),
    "xz": ("configure", "xz-utils", ".", ["--disable-nls"]),
    "zstd": ("make", "libzstd", "lib", []),
}



class Entrant:
    """One way to build a project, in a folder of its own."""

    title = ""
    turn = 1

    def __init__(self, project, sources, folder, options):
        self.tool, _, self.directory, self.args = PROJECTS[project]
        self.sources, self.folder, self.options = sources, folder, options

    def clean(self):
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir(parents=True)

    def check(self):
        for pattern in ("lib*.a", "lib*.so"):
            if not any((self.folder / "prefix").rglob(pattern)):
                sys.exit(f"{self.title} installed no {pattern} in {self.folder}")


class Own(Entrant):
    title = "the project's own tool"

    def clean(self):
        super().clean()
        shutil.copytree(self.sources, self.folder / "source", symlinks=True)

    def commands(self, online):
        source, prefix = self.folder / "source" / self.directory, self.folder / "prefix"
        jobs = f"-j{self.options.jobs}"
        make = ["make", "-C", source, f"PREFIX={prefix}"]
        steps = {
            "cmake": [
                ["cmake", "-G", "Ninja", "-S", source, "-B", "build", "-DBUILD_SHARED_LIBS=ON"]
                + ["-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_C_FLAGS_RELEASE="]
                + [f"-DCMAKE_INSTALL_PREFIX={prefix}", *self.args],
                ["cmake", "--build", "build", jobs],
                ["cmake", "--install", "build"],
            ],
            "meson": [
                ["meson", "setup", "build", source, f"--prefix={prefix}", "--buildtype=plain"]
                + ["-Ddefault_library=both", *self.args],
                ["ninja", "-C", "build", jobs],
                ["meson", "install", "-C", "build", "--no-rebuild"],
            ],
            "configure": [
                ["env", "-C", source, "./configure", f"--prefix={prefix}", *self.args],
                [*make, jobs],
                [*make, "install"],
            ],
            "make": [[*make, jobs, *self.args], [*make, "install", *self.args]],
        }
        environment = {"CC": "cc", "CFLAGS": FLAGS}
        return [(words, environment) for words in steps[self.tool]]


class Empty(Entrant):
    title = "an empty Maven reactor"
    packaging = "pom"

    def plugin(self):
        return ""

    def clean(self):
        super().clean()
        shutil.rmtree(self.options.repository / "bench/external" / self.packaging, ignore_errors=True)
        (self.folder / "pom.xml").write_text(
            '<project xmlns="http://maven.apache.org/POM/4.0.0"><modelVersion>4.0.0</modelVersion>'
            f"<groupId>bench.external</groupId><artifactId>{self.packaging}</artifactId>"
            f"<version>1</version><packaging>{self.packaging}</packaging>"
            f"<build><plugins>{self.plugin()}</plugins></build></project>\n",
            "utf-8",
        )

    def commands(self, online):
        words = [
            *("mvn", "-B", "install", "-DskipTests", *([] if online else ["-o"])),
            f"-Dmaven.repo.local={self.options.repository}",
            f"-Dlinkstage.anchor.upstream={self.sources}",
            f"-Dlinkstage.prefix={self.folder / 'prefix'}",
            f"-Dlinkstage.jobs={self.options.jobs}",
            "-Dlinkstage.launcher=none",
        ]
        return [(words, {})]

    def check(self):
        pass


class Linkstage(Empty):
    title = "Linkstage"
    packaging = "native"
    check = Entrant.check

    def clean(self) -> None:
        super().clean()
        tools.forget_results(self.options.repository)

    def plugin(self):
        args = "".join(f"<arg>{arg}</arg>" for arg in self.args)
        return f"""
          <plugin>
            <groupId>dev.linkstage</groupId><artifactId>linkstage-maven-plugin</artifactId>
            <version>{tools.PLUGIN_VERSION}</version><extensions>true</extensions>
            <configuration><external>
              <tool>{self.tool}</tool><directory>$upstream/{self.directory}</directory><args>{args}</args>
            </external></configuration>
          </plugin>"""


def unpack(project, folder):
    return unpack_package(PROJECTS[project][1], folder)


def unpack_package(package: str, folder: Path) -> Path:
    subprocess.run([ROOT / "scripts/sources", package], check=True)
    folder.mkdir(parents=True)
    tarball = min((ROOT / ".cache/sources" / package).iterdir())
    subprocess.run(["tar", "-xf", tarball, "--strip-components=1", "-C", folder], check=True)
    return folder


def measure(entrants, turn, online=False):
    for entrant in entrants:
        entrant.clean()
    os.sync()
    seconds = turns.run({entrant: entrant.commands(online) for entrant in entrants}, turn)
    for entrant in entrants:
        entrant.check()
    return seconds


def main():
    shared = run_path(str(ROOT / "bench/run"))
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--projects", **shared["some_of"](PROJECTS))
    add("--runs", type=shared["positive"], default=3, help="of each project (3)")
    add("--jobs", type=shared["positive"], default=len(os.sched_getaffinity(0)))
    add("--plugin", type=Path, help="the plugin's jar (built from this checkout)")
    add("--repository", type=Path, default=ROOT / "target/bench-repository", help="for Maven")
    options = parser.parse_args()
    options.repository = options.repository.resolve()
    shared["install_plugin"](options)

    # Not under the checkout, whose .mvn folder would then configure Maven.
    work = Path(tempfile.mkdtemp(prefix="bench"))
    # Maven downloads its plugins now, so that the timed builds can be offline.
    sample = unpack("lz4", work / "sample")
    for kind in (Empty, Linkstage):
        measure([kind("lz4", sample, work / "warm-up", options)], 0, online=True)
    print(f"| Project | Tool | Its own | Linkstage | Maven's start | Ratio (target {TARGET}) |")
    print("|---|---|--:|--:|--:|--:|")
    for project in options.projects:
        sources = unpack(project, work / project / "sources")
        entrants = [
            kind(project, sources, work / project / kind.__name__, options)
            for kind in (Own, Linkstage, Empty)
        ]
        runs = [
            measure(entrants[:: -1 if run % 2 else 1], shared["TURN_SECONDS"])
            for run in range(options.runs)
        ]
        own, linkstage, empty = entrants
        ratio = statistics.median((run[linkstage] - run[empty]) / run[own] for run in runs)
        times = " | ".join(f"{statistics.median(run[e] for run in runs):.1f} s" for e in entrants)
        print(f"| {project} | {own.tool} | {times} | {ratio:.3f} |", flush=True)
    shutil.rmtree(work)


if __name__ == "__main__":
    main()
