#!/usr/bin/env python3
"""Times the checks of c-ares, and its whole build, against its own CMake with Ninja.

Both tools build the unchanged release as a shared library, with the same compiler, flags and jobs.

ratios:
  cold checks    Linkstage's checks with an empty cache, to CMake's configure step
  cached checks  the same after the build folder is deleted
  cold build     `mvn install` less an empty Maven build, to CMake's configure, build and install

The whole builds take short turns, as in bench/run. The time of the checks is the one in Linkstage's
log, which would count the pauses between turns, so those runs alternate with CMake's instead.

Exits with 1 if a build fails. A missed target is only reported.
"""

import argparse
import os
import re
import runpy
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

sys.dont_write_bytecode = True

import tools
import turns

ROOT = Path(__file__).resolve().parent.parent
CONFIGURATION = ROOT / "src/test/resources/dev/linkstage/check/c-ares.xml"
TURN_SECONDS = 0.3
TARGETS = {"cold checks": 0.4, "cached checks": 0.05, "cold build": 0.8}


class CMake:
    title = "CMake with Ninja"
    turn = 1

    def __init__(self, folder, source, options):
        self.folder, self.source, self.options = folder, source, options

    def configure(self):
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir()
        return [
            *(self.options.cmake, "-G", "Ninja", "-S", self.source, "-B", "build"),
            *("-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_C_FLAGS_RELEASE=-O2 -DNDEBUG"),
            *("-DCARES_BUILD_TOOLS=OFF", f"-DCMAKE_INSTALL_PREFIX={self.folder / 'prefix'}"),
            "-DCMAKE_POLICY_VERSION_MINIMUM=3.5",  # CMake 4 refuses the old version that c-ares names.
        ], {"CC": "gcc"}

    def build(self):
        return ["ninja", "-C", "build", "-j", self.options.jobs, "install"], {}


class Maven:
    turn = 1

    def __init__(self, folder, source, options, configuration=None):
        self.folder, self.source, self.options = folder, source, options
        self.title = f"Maven in {folder.name}"
        plugin = f"""<build><plugins><plugin>
            <groupId>dev.linkstage</groupId><artifactId>linkstage-maven-plugin</artifactId>
            <version>{tools.PLUGIN_VERSION}</version><extensions>true</extensions>
            <configuration><cc>gcc</cc><kinds>shared</kinds>{configuration}</configuration>
            </plugin></plugins></build>"""
        folder.mkdir()
        (folder / "pom.xml").write_text(
            '<project xmlns="http://maven.apache.org/POM/4.0.0"><modelVersion>4.0.0</modelVersion>'
            f"<groupId>bench.checks</groupId><artifactId>{folder.name}</artifactId><version>1</version>"
            + (f"<packaging>native</packaging>{plugin}" if configuration else "<packaging>pom</packaging>")
            + "</project>\n",
            "utf-8",
        )

    def clean_build(self, *words):
        shutil.rmtree(self.folder / "target", ignore_errors=True)
        tools.forget_results(self.options.repository)
        return [
            *("mvn", "-B", "-l", "log", f"-Dmaven.repo.local={self.options.repository}", *words),
            *(f"-Dlinkstage.jobs={self.options.jobs}", "-Dlinkstage.launcher=none"),
            f"-Dlinkstage.anchor.upstream={self.source}",
        ], {}

    def seconds_of_checks(self):
        """Builds one small source, for which all checks must be answered."""
        only = "-Dlinkstage.only=ares_version.c"
        turns.run({self: [self.clean_build("-o", "compile", only)]})
        line = re.search(r"\d+ checks for .*, (\d+) ms\).*", (self.folder / "log").read_text("utf-8"))
        print(line[0], file=sys.stderr)
        return int(line[1]) / 1000


def unpack(folder):
    subprocess.run([ROOT / "scripts/sources", "c-ares"], stdout=2, check=True)
    tarball = next((ROOT / ".cache/sources/c-ares").iterdir())
    folder.mkdir()
    subprocess.run(["tar", "-xf", tarball, "--strip-components=1"], cwd=folder, check=True)
    return folder


def measure(options, work):
    """Returns, for each ratio, the seconds of Linkstage and of CMake in each run."""
    source = unpack(work / "source")
    cmake = CMake(work / "cmake", source, options)
    linkstage = Maven(work / "cares", source, options, CONFIGURATION.read_text("utf-8"))
    empty = Maven(work / "empty", source, options)
    # Maven downloads its plugins now, so that the timed builds can be offline.
    turns.run({tool: [tool.clean_build("install")] for tool in (empty, linkstage)})
    cache = options.repository / ".cache/linkstage/probes"
    times = defaultdict(list)
    for _ in range(options.runs):
        shutil.rmtree(cache)
        cold = linkstage.seconds_of_checks()
        configure = turns.run({cmake: [cmake.configure()]})[cmake]
        times["cold checks"].append((cold, configure))
        times["cached checks"].append((linkstage.seconds_of_checks(), configure))
        shutil.rmtree(cache)
        builds = {tool: [tool.clean_build("-o", "install")] for tool in (linkstage, empty)}
        seconds = turns.run({cmake: [cmake.configure(), cmake.build()], **builds}, TURN_SECONDS)
        times["cold build"].append((seconds[linkstage] - seconds[empty], seconds[cmake]))
    return times


def markdown(times):
    lines = ["| c-ares | Linkstage | CMake with Ninja | Ratio | Target |", "|---|---|---|---|---|"]
    for name, pairs in times.items():
        ours, theirs = map(statistics.median, zip(*pairs))
        ratio = statistics.median(one / other for one, other in pairs)
        verdict = "met" if ratio <= TARGETS[name] else "missed"
        lines.append(
            f"| {name} | {ours:.2f} s | {theirs:.2f} s | {ratio:.3f} | {TARGETS[name]}, {verdict} |"
        )
    return "\n".join(lines)


def run(options):
    """Returns the table. The plugin must be in `options.repository`."""
    # Not under the checkout, whose .mvn folder would then configure Maven.
    work = Path(tempfile.mkdtemp(prefix="bench"))
    table = markdown(measure(options, work))
    shutil.rmtree(work)
    return table


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--runs", type=int, default=3, help="of each measurement (3)")
    add("--jobs", type=int, default=len(os.sched_getaffinity(0)), help="(one for each core)")
    add("--cmake", default="cmake")
    add(
        "--repository",
        type=lambda text: Path(text).resolve(),
        default=ROOT / "target/bench-repository",
        help="for Maven",
    )
    add("--plugin", type=Path, help="the plugin's jar (built from this checkout)")
    options = parser.parse_args()
    runpy.run_path(str(ROOT / "bench/run"))["install_plugin"](options)
    print(run(options))


if __name__ == "__main__":
    main()
