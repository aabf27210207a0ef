#!/usr/bin/env python3
"""Times what the shared cache and the reactor's one graph save.

parts:
  clean      mvn clean install of LevelDB with nothing changed, against CMake's cold build
  cores      simulated: a chain of 12 libraries of 8 files with 32 jobs, against CMake with Ninja.
             Both get a launcher that sleeps before each compile, so that 32 overlap on any machine
  externals  simulated: six independent projects that sleep in their configure step, against one
  stack      five real projects in one reactor, against their own tools one after another
  shell      no change in a chain of 20 libraries under Maven 4's mvnsh, against an empty reactor

Own time is Linkstage's time less that of an empty Maven reactor with as many modules. The table
goes to standard output as Markdown. Exits with 1 if a build fails or installs no library.
"""

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from runpy import run_path
from statistics import median

import external
import tools
import turns
import workloads

ROOT = Path(__file__).resolve().parent.parent
TURN_SECONDS = 0.3
COMPILE_SECONDS = 5
CONFIGURE_SECONDS = 4
MAVEN_4 = "4.0.0-rc-4"
STACK = ["brotli", "fribidi", "lz4", "xz", "zstd"]
LEVELDB_ARGS = ["-DLEVELDB_BUILD_TESTS=OFF", "-DLEVELDB_BUILD_BENCHMARKS=OFF"]

# The words of a command, and the variables that it gets.
Command = tuple[list[object], dict[str, str]]


@dataclass(frozen=True)
class Times:
    """The seconds of one run."""

    linkstage: float
    empty: float
    peer: float


@dataclass(frozen=True, eq=False)
class Build:
    """Commands that run one after another, and the folders in which they must leave a library."""

    title: str
    folder: Path
    commands: Sequence[Command]
    prefixes: Sequence[Path] = ()
    turn: float = 1


def timed(builds: Sequence[Build], turn: float = 0) -> list[float]:
    os.sync()
    seconds = turns.run({build: build.commands for build in builds}, turn)
    for build in builds:
        for prefix in build.prefixes:
            if not any(prefix.rglob("lib*.a")):
                sys.exit(f"{build.title} installed no library in {prefix}")
    return [seconds[build] for build in builds]


def write(file: Path, text: str) -> Path:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text, "utf-8")
    return file


def external_settings(tool: str, directory: Path | str, args: Sequence[str] = ()) -> str:
    listed = "".join(f"<arg>{arg}</arg>" for arg in args)
    where = f"<directory>{directory}</directory>"
    return f"<external><tool>{tool}</tool>{where}<args>{listed}</args></external>"


def download(package: str) -> str:
    """The tarball of a Debian source package that `external` has fetched."""
    tarball = min((ROOT / ".cache/sources" / package).iterdir())
    checksum = hashlib.sha256(tarball.read_bytes()).hexdigest()
    content = f"<url>{tarball.as_uri()}</url><sha256>{checksum}</sha256>"
    return f"<downloads><download>{content}</download></downloads>"


def reactor(
    folder: Path, settings: dict[str, str], options: argparse.Namespace, *arguments: str
) -> Build:
    """A reactor with a module for each name. A module with no settings is an empty one."""

    def pom(name: str, packaging: str, content: str) -> str:
        return (
            '<project xmlns="http://maven.apache.org/POM/4.0.0"><modelVersion>4.0.0</modelVersion>'
            f"<groupId>bench.reactor.{folder.name}</groupId><artifactId>{name}</artifactId>"
            f"<version>1</version><packaging>{packaging}</packaging>{content}</project>\n"
        )

    modules = "".join(f"<module>{name}</module>" for name in settings)
    write(folder / "pom.xml", pom("all", "pom", f"<modules>{modules}</modules>"))
    for name, xml in settings.items():
        plugin = (
            "<build><plugins><plugin><groupId>dev.linkstage</groupId>"
            "<artifactId>linkstage-maven-plugin</artifactId>"
            f"<version>{tools.PLUGIN_VERSION}</version><extensions>true</extensions>"
            f"<configuration>{xml}</configuration></plugin></plugins></build>"
        )
        text = pom(name, "native", plugin) if xml else pom(name, "pom", "")
        write(folder / name / "pom.xml", text)
    words: list[object] = ["mvn", "-B", "-o", "-DskipTests", "-Dlinkstage.launcher=none"]
    words += [f"-Dmaven.repo.local={options.repository}", *arguments]
    prefixes = [folder / name / "target/prefix" for name, xml in settings.items() if xml]
    return Build(f"the reactor {folder.name}", folder, [(words, {})], prefixes)


def with_empty(
    work: Path, settings: dict[str, str], options: argparse.Namespace, *arguments: str
) -> list[Build]:
    return [
        reactor(work / "linkstage", settings, options, *arguments),
        reactor(work / "empty", dict.fromkeys(settings, ""), options, *arguments),
    ]


def clean(work: Path, options: argparse.Namespace) -> Times:
    source = work / "leveldb"
    external.unpack_package("leveldb", source)
    xml = "<kinds>static</kinds>" + download("leveldb")
    xml += external_settings("cmake", "$upstream", LEVELDB_ARGS)
    mavens = with_empty(work, {"leveldb": xml}, options, "clean", "install")
    timed(mavens)
    configure: list[object] = ["cmake", "-G", "Ninja", "-S", source, "-B", "build", *LEVELDB_ARGS]
    configure += ["-DCMAKE_INSTALL_PREFIX=prefix"]
    commands: list[Command] = [
        (configure, {"CXXFLAGS": external.FLAGS}),
        (["ninja", "-C", "build", "-j", options.jobs, "install"], {}),
    ]
    return Times(*timed([*mavens, Build("CMake", work, commands, [work / "prefix"])], TURN_SECONDS))


def cores(work: Path, options: argparse.Namespace) -> Times:
    launcher = write(work / "sleepy", f'#!/bin/sh\nsleep {COMPILE_SECONDS}\nexec "$@"\n')
    launcher.chmod(0o755)
    many = argparse.Namespace(**{**vars(options), "jobs": 32})
    chain = workloads.chain(12, 8)
    ours = tools.Linkstage(chain, work / "linkstage", many)
    ours.launcher = str(launcher)
    empty = tools.Empty(chain, work / "empty", many)
    cmake = tools.CMake(chain, work / "cmake", many)
    # As a variable of the environment, the launcher would also slow CMake's configure step.
    (configure, variables), build = cmake.commands(False)
    with_launcher = [([*configure, f"-DCMAKE_C_COMPILER_LAUNCHER={launcher}"], variables), build]
    builds = [
        Build(ours.title, ours.folder, list(ours.commands(False)), [ours.installed_under("l11")]),
        Build(empty.title, empty.folder, list(empty.commands(False))),
        Build(cmake.title, cmake.folder, with_launcher, [cmake.installed_under("l11")]),
    ]
    # A stopped process sleeps on, so these builds cannot take turns.
    return Times(*timed(builds))


def externals(work: Path, options: argparse.Namespace) -> Times:
    def project(name: str) -> str:
        folder = work / "sources" / name
        write(folder / "one.c", f"int {name}(void) {{ return 1; }}\n")
        write(
            folder / "CMakeLists.txt",
            f"cmake_minimum_required(VERSION 3.20)\nproject({name} C)\n"
            f"execute_process(COMMAND sleep {CONFIGURE_SECONDS})\n"
            f"add_library({name} one.c)\ninstall(TARGETS {name})\n",
        )
        return "<kinds>static</kinds>" + external_settings("cmake", folder)

    arguments = ("install", "-Dlinkstage.jobs=8")
    six = with_empty(work, {f"p{n}": project(f"p{n}") for n in range(6)}, options, *arguments)
    one = reactor(work / "one", {"alone": project("alone")}, options, *arguments)
    ours, empty, alone = timed([*six, one])
    return Times(ours, empty, alone - empty)


def stack(work: Path, options: argparse.Namespace) -> Times:
    settings = {}
    commands: list[Command] = []
    for name in STACK:
        source = external.unpack(name, work / "sources" / name)
        own = external.Own(name, source, work / "own" / name, options)
        own.clean()
        commands += [(["env", "-C", own.folder, *words], env) for words, env in own.commands(False)]
        tool, package, directory, args = external.PROJECTS[name]
        settings[name] = download(package) + external_settings(tool, f"$upstream/{directory}", args)
    mavens = with_empty(work, settings, options, "install", f"-Dlinkstage.jobs={options.jobs}")
    peer = Build(
        "the own tools", work, commands, [work / "own" / name / "prefix" for name in STACK]
    )
    return Times(*timed([*mavens, peer], TURN_SECONDS))


def in_shell(folder: Path, home: Path) -> float:
    """The median time of `mvn install` with no change, once mvnsh has run it five times."""
    variables = {"TERM": "xterm", "MAVEN_OPTS": f"-Duser.home={home}"}
    variables["MVNSH"] = str(home / f"apache-maven-{MAVEN_4}/bin/mvnsh")
    # mvnsh needs a terminal, and turns on its bracketed paste whenever it waits for a line.
    with subprocess.Popen(
        ["script", "-qefc", '"$MVNSH"', "/dev/null"],
        cwd=folder,
        env={**os.environ, **variables},
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as process:
        assert process.stdin and process.stdout
        keys, screen = process.stdin, process.stdout

        def read_to_prompt() -> bytes:
            text = b""
            while b"\x1b[?2004h" not in text and (more := screen.read(1 << 16)):
                text += more
            return text

        read_to_prompt()
        seconds = []
        for _ in range(10):
            start = time.perf_counter()
            keys.write(b"mvn install -Dlinkstage.launcher=none\n")
            log = read_to_prompt()
            seconds.append(time.perf_counter() - start)
            if b"BUILD SUCCESS" not in log:
                process.kill()
                sys.exit(log[-6000:].decode(errors="replace"))
        keys.write(b"exit\n")
    return median(seconds[5:])


def shell(work: Path, options: argparse.Namespace) -> Times:
    home = work / "home"
    local = f"<localRepository>{options.repository}</localRepository>"
    write(home / ".m2/settings.xml", f"<settings>{local}</settings>")
    unpack = ["mvn", "-B", "-q", "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:unpack"]
    unpack += [f"-Dartifact=org.apache.maven:apache-maven:{MAVEN_4}:tar.gz:bin"]
    unpack += [f"-DoutputDirectory={home}", f"-Dmdep.markersDirectory={home}"]
    subprocess.run(unpack, cwd=home, stdout=2, check=True)
    chain = workloads.chain(20, 50)
    ours, empty = (
        in_shell(kind(chain, work / kind.__name__, options).folder, home)
        for kind in (tools.Linkstage, tools.Empty)
    )
    return Times(ours, empty, empty)


PARTS: dict[str, tuple[Callable[[Path, argparse.Namespace], Times], str]] = {
    "clean": (clean, "CMake's cold build"),
    "cores": (cores, "CMake with Ninja"),
    "externals": (externals, "own time for one project"),
    "stack": (stack, "the own tools"),
    "shell": (shell, "the empty reactor"),
}


def rows(work: Path, options: argparse.Namespace) -> Iterator[str]:
    yield "| Part | Linkstage | Empty reactor | Compared with | Its time | Own time against it |"
    yield "|---|--:|--:|---|--:|--:|"
    for name in options.parts:
        measure, peer = PARTS[name]
        runs = []
        for number in range(options.runs):
            tools.forget_results(options.repository)
            runs.append(measure(work / f"{name}{number}", options))
        ratio = median((run.linkstage - run.empty) / run.peer for run in runs)
        yield (
            f"| {name} | {median(run.linkstage for run in runs):.2f} s"
            f" | {median(run.empty for run in runs):.2f} s"
            f" | {peer} | {median(run.peer for run in runs):.2f} s | {ratio:.2f} |"
        )


def main() -> None:
    shared = run_path(str(ROOT / "bench/run"))
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--parts", **shared["some_of"](PARTS))
    add("--runs", type=shared["positive"], default=3, help="of each part (3)")
    add("--jobs", type=shared["positive"], default=len(os.sched_getaffinity(0)))
    add("--plugin", type=Path, help="the plugin's jar (built from this checkout)")
    add("--repository", type=Path, default=ROOT / "target/bench-repository", help="for Maven")
    parser.set_defaults(one_prefix=False, maven_args=[], cmake="cmake")
    options = parser.parse_args()
    options.repository = options.repository.resolve()
    shared["install_plugin"](options)

    # Not under the checkout, whose .mvn folder would then configure Maven.
    work = Path(tempfile.mkdtemp(prefix="bench"))
    # Maven downloads its plugins and Linkstage probes the compiler now, before anything is timed.
    for kind in tools.Linkstage, tools.Empty:
        sample = kind(workloads.chain(1, 1), work / "warm-up" / kind.__name__, options)
        commands = [([*words, "clean"], variables) for words, variables in sample.commands(True)]
        timed([Build(sample.title, sample.folder, commands)])
    for row in rows(work, options):
        print(row, flush=True)
    shutil.rmtree(work)


if __name__ == "__main__":
    main()
