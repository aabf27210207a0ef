#!/usr/bin/env python3
"""Times unity builds, precompiled headers and the goal watch against CMake with Ninja.

parts:
  cold   builds and installs yaml-cpp and ANTLR's runtime, from Debian's source packages, with
         neither feature, with unity, and with an automatic precompiled header. CMake does so
         plain, with UNITY_BUILD, and with target_precompile_headers. Linkstage's times are beyond
         those of an empty Maven reactor. ANTLR needs the package uuid-dev.
  watch  times a save in the lowest and in the highest library until watch prints its result, and
         the same edit until ninja has ended. Neither installs.

Exits with 1 if a build fails. A missed target is only reported.
"""

import argparse
import os
import runpy
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median

sys.dont_write_bytecode = True

import report
import tools
import workloads

ROOT = Path(__file__).resolve().parent.parent
RUN = runpy.run_path(str(ROOT / "bench/run"))
build, positive, some_of = RUN["build"], RUN["positive"], RUN["some_of"]

PROJECTS = {"yaml-cpp": workloads.yaml_cpp, "antlr": workloads.antlr}


def cmake_with(name, command):
    class Tuned(tools.CMake):
        title = f"{tools.CMake.title}, {name}"

        def library(self, library):
            yield from super().library(library)
            yield command.format(f"{library.name}_objects", self.workload.common_headers)

    return Tuned


def linkstage_with(setting):
    class Tuned(tools.Linkstage):
        title = f"Linkstage, {setting}"

        def properties(self):
            return [*super().properties(), f"-Dlinkstage.{setting}"]

    return Tuned


COLD = {
    "neither": tools.Linkstage,
    "unity": linkstage_with("unity=true"),
    "auto": linkstage_with("precompiledHeader=auto"),
    "cmake": tools.CMake,
    "cmake-unity": cmake_with("UNITY_BUILD", "set_target_properties({} PROPERTIES UNITY_BUILD ON)"),
    "cmake-header": cmake_with("a precompiled header", "target_precompile_headers({} PRIVATE {})"),
}
TARGETS = [
    ("neither", "cmake", 1.08),
    ("unity", "cmake", 0.65),
    ("unity", "cmake-unity", 1.05),
    ("auto", "cmake", 0.9),
    ("auto", "cmake-header", 1.05),
]


def cold_one(name, options, work):
    """Yields a row for each target."""
    workload = PROJECTS[name]()
    kinds = {**{key: COLD[key] for key in options.tools}, "empty": tools.Empty}
    keys = {kind(workload, work / name / key, options): key for key, kind in kinds.items()}
    times = defaultdict(list)
    for run in range(options.runs):
        entrants = list(keys) if run % 2 == 0 else list(keys)[::-1]
        for tool, seconds in RUN["measure"](entrants, "cold", options).items():
            times[keys[tool]].append(seconds)
            print(f"{name} {keys[tool]}: {seconds:.2f} s", file=sys.stderr)
    for ours, theirs, limit in TARGETS:
        if ours in times and theirs in times:
            own = [whole - empty for whole, empty in zip(times[ours], times["empty"])]
            ratio = median(mine / other for mine, other in zip(own, times[theirs]))
            seconds = [f"{median(own):.1f} s", COLD[theirs].title, f"{median(times[theirs]):.1f} s"]
            yield [name, ours, *seconds, f"{ratio:.3f}", verdict(ratio <= limit, limit)]


def cold(options, work):
    rows = [row for name in options.projects for row in cold_one(name, options, work)]
    return report.table(["Library", "Linkstage", "Time", "Against", "Time", "Ratio", "Target"], rows)


def verdict(met, limit):
    return f"{limit}: {'met' if met else 'missed'}"


def time_saves(tool, library, options, await_result):
    """Each save changes a function's body, so that no library's interface changes."""
    path = library.sources()[-1]
    times = []
    for number in range(1, options.saves + 1):
        start = time.perf_counter()
        tool.write(f"{library.name}/{path}", library.files[path].replace("sum = 0", f"sum = {number}"))
        await_result()
        times.append(time.perf_counter() - start)
    return median(times)


def await_round(maven):
    lines = []
    for line in maven.stdout:
        lines.append(line)
        if "Watching" in line:
            if "Built" in line:
                return
            if "FAILED" in line:
                break
    sys.exit(f"{''.join(lines[-50:])}\nwatch failed")


def watch_one(name, options, work):
    """Yields a row for edits in the highest library, and one for edits in the lowest."""
    workload = workloads.ALL[name](options)
    ours = tools.Linkstage(workload, work / name / "watch", options)
    cmake = tools.CMake(workload, work / name / "ninja", options)
    build([cmake])
    words, environment = next(ours.commands(online=False))
    goal = f"dev.linkstage:linkstage-maven-plugin:{tools.PLUGIN_VERSION}:watch"
    maven = subprocess.Popen(
        [goal if word == "install" else str(word) for word in words],
        cwd=ours.folder,
        env={**os.environ, **environment},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    try:
        await_round(maven)
        places = {"highest": workload.libraries[-1], "lowest": workload.libraries[0]}
        mine = {
            place: time_saves(ours, library, options, lambda: await_round(maven))
            for place, library in places.items()
        }
    finally:
        maven.terminate()
        maven.wait()
    # Only now, because an idle watch checks the other modules, which would slow Ninja.
    ninja = ["ninja", "-C", "build", "-j", str(options.jobs)]
    for place, library in places.items():
        theirs = time_saves(
            cmake,
            library,
            options,
            lambda: subprocess.run(ninja, cwd=cmake.folder, stdout=subprocess.DEVNULL, check=True),
        )
        more = mine[place] - theirs
        seconds = [f"{mine[place]:.2f} s", f"{theirs:.2f} s", f"{more:+.2f} s"]
        yield [f"{name}, {place} library", *seconds, verdict(more <= 0.2, "+0.2 s")]


def watch(options, work):
    rows = [row for name in options.workloads for row in watch_one(name, options, work)]
    return report.table(["Save in", "watch", "Ninja", "Difference", "Target"], rows)


PARTS = {"cold": cold, "watch": watch}


def parse_options():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--parts", **some_of(PARTS))
    add("--projects", **some_of(PROJECTS))
    add("--tools", **some_of(COLD))
    add("--workloads", **some_of(["chain", "large"]))
    add("--runs", type=positive, default=3, help="of each cold build (3)")
    add("--saves", type=positive, default=7, help="in each library (7)")
    add("--jobs", type=positive, default=len(os.sched_getaffinity(0)), help="(one for each core)")
    add("--libraries", type=positive, default=20, help="in the chain (20)")
    add("--files", type=positive, default=50, help="in each; large has ten times as many (50)")
    add("--maven-args", type=shlex.split, default=[], help="for each Maven")
    add("--whole", action="store_true", help="no short turns: each build runs to its end")
    add("--plugin", type=Path, help="the plugin's jar (built from this checkout)")
    add("--repository", type=Path, default=ROOT / "target/bench-repository", help="for Maven")
    add("--cmake", default="cmake")
    parser.set_defaults(one_prefix=False)
    return parser.parse_args()


def main():
    options = parse_options()
    options.repository = options.repository.resolve()
    RUN["install_plugin"](options)
    # Not under the checkout, whose .mvn folder would then configure Maven.
    work = Path(tempfile.mkdtemp(prefix="bench"))
    for kind in tools.Linkstage, tools.Empty:
        # Maven downloads its plugins now, so that the timed builds can be offline.
        build([kind(workloads.chain(1, 1), work / "warm-up" / kind.__name__, options)], online=True)
    for name in options.parts:
        print(PARTS[name](options, work) + "\n", flush=True)
    shutil.rmtree(work)


if __name__ == "__main__":
    main()
