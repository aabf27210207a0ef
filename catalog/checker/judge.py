"""Decides whether what was built is right, by running it and by asking other tools about it."""

import re
import shlex
import shutil
from pathlib import Path
from typing import Mapping

from . import Failure
from .columns import Column
from .consumers import Consumer
from .tools import run

RUNTIME = re.compile(
    r"(ld-.*|linux-vdso|lib(c|m|dl|rt|pthread|resolv|util|atomic|gcc_s|stdc\+\+|asan))\.so[.\d]*"
)
TIMEOUT = 600


def loaded(binary: Path) -> list[Path]:
    """The libraries that the loader finds for a binary, apart from the platform's runtime."""
    rows = [line.split() for line in run(["ldd", binary], binary.parent).splitlines()]
    return [Path(row[2]) for row in rows if "=>" in row and not RUNTIME.fullmatch(row[0])]


def require_from_prefix(binary: Path, prefix: Path) -> None:
    if strays := [str(file) for file in loaded(binary) if prefix not in file.resolve().parents]:
        raise Failure(f"{binary} loads {strays} from outside its prefix.")


def installed(consumer: Consumer, column: Column, server: Mapping[str, str]) -> None:
    """Runs the program of a moved prefix."""
    prefix = consumer.prefix
    program = next(prefix.glob("bin/check*"), None)
    if program is None:
        raise Failure(f"{consumer.folder.name} was not built.")
    if not column.arch and not consumer.system:
        for binary in [program, *prefix.glob("lib/*.so")]:
            require_from_prefix(binary, prefix)
        shares = any(prefix.glob("lib/*.so")) and consumer.kind == "shared"
        if bool(loaded(program)) != shares:
            raise Failure(f"{program} should be {consumer.kind}, but loads {loaded(program)}.")
    if column.runner is not None:
        run([*column.runner, program], consumer.folder, {**server, **column.variables}, TIMEOUT)


def foreign(consumer: Consumer, program: Path, output: str, server: Mapping[str, str]) -> None:
    """Runs what another tool built. `output` has the headers that the compiler listed for -H."""
    headers = [Path(line.split(" ", 1)[1]) for line in output.splitlines() if line[:2] == ". "]
    if not any(consumer.prefix in header.resolve().parents for header in headers):
        raise Failure(f"{program} includes no header of {consumer.prefix}.")
    run([program], consumer.folder, server, TIMEOUT)


def with_cmake(consumer: Consumer, server: Mapping[str, str]) -> None:
    """Builds the program with the moved prefix and the package's usual name."""
    recipe, build = consumer.recipe, consumer.folder / "cmake"
    shutil.rmtree(build, ignore_errors=True)
    project = consumer.sources / "CMakeLists.txt"
    if not project.exists():
        project.write_text(
            "cmake_minimum_required(VERSION 3.20)\nproject(check C CXX)\n"
            f"find_package({recipe.cmake_package} REQUIRED)\n"
            f"add_executable(check {source(consumer).name})\n"
            f"target_link_libraries(check {recipe.cmake_targets})\n"
        )
    flags = " ".join(["-H", *(f"-D{define}" for define in consumer.defines)])
    options = [f"-DCMAKE_{language}_FLAGS={flags}" for language in ("C", "CXX")]
    options += [f"-DCMAKE_PREFIX_PATH={consumer.prefix}", "-GNinja"]
    run(["cmake", "-S", consumer.sources, "-B", build, *options], consumer.folder)
    foreign(consumer, build / "check", run(["cmake", "--build", "."], build), server)
    require_from_prefix(build / "check", consumer.prefix)


def with_pkg_config(consumer: Consumer, server: Mapping[str, str]) -> None:
    """The same with pkg-config, once as it is and once for a static program."""
    folder, prefix, file = consumer.folder, consumer.prefix, source(consumer)
    search = {"PKG_CONFIG_LIBDIR": f"{prefix}/lib/pkgconfig", "PKG_CONFIG_PATH": ""}

    def ask(*options: str) -> list[str]:
        packages = consumer.recipe.pkg_config.split()
        return shlex.split(run(["pkg-config", *options, *packages], folder, search))

    compiler = "cc" if file.suffix == ".c" else "c++"
    defines = [f"-D{define}" for define in consumer.defines]
    output = run([compiler, "-H", "-c", file, "-o", "check.o", *defines, *ask("--cflags")], folder)
    for name, flags in [
        ("shared", [*ask("--libs"), f"-Wl,--disable-new-dtags,-rpath,{prefix}/lib"]),
        ("static", ["-static", *ask("--libs", "--static")]),
    ]:
        run([compiler, "check.o", "-o", name, *flags], folder)
        foreign(consumer, folder / name, output, server)
    require_from_prefix(folder / "shared", prefix)


def source(consumer: Consumer) -> Path:
    [file] = consumer.sources.glob("check.c*")
    return file
