"""The ways in which a recipe is checked: the columns of the manual's table."""

import os
from dataclasses import dataclass, field

from . import ROOT

ZIG = {
    "PATH": f"{os.environ['PATH']}{os.pathsep}{ROOT / '.cache/zig/bin'}",
    "ZIG_GLOBAL_CACHE_DIR": str(ROOT / ".cache/zig-cache"),
}
WINE = {
    "WINEPREFIX": str(ROOT / "target/wine"),
    "WINEDEBUG": "-all",
    "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
}


@dataclass(frozen=True)
class Column:
    name: str
    grade: str = "release"
    arch: str = ""
    compiler: str = ""
    # The words before the program; None if this machine cannot run it.
    runner: tuple[str, ...] | None = ()
    variables: dict[str, str] = field(default_factory=dict)


# The columns that need no further variant come first. The grade debug compiles fastest.
COLUMNS = [
    Column("linux"),
    Column("cmake"),
    Column("pkg-config"),
    Column("system"),
    Column("features"),
    Column("asan", "debug.asan"),
    Column(
        "aarch64",
        "debug",
        "aarch64-linux-gnu",
        runner=("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"),
    ),
    Column(
        "windows", "debug", "x86_64-w64-mingw32", runner=("/usr/lib/wine/wine64",), variables=WINE
    ),
    Column("musl", "debug", "x86_64-linux-musl", "zig cc", variables=ZIG),
    Column("macos", "debug", "aarch64-apple-darwin", "zig cc", None, ZIG),
]
