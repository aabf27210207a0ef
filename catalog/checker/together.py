"""Checks a new project that has three dependencies and no settings, as a user would write it."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Mapping

from . import GROUP, Failure, judge
from .consumers import write_module
from .consumers import dependency as versioned
from .server import PAGE
from .tools import run
from .workshop import Workshop

LIBRARIES = ["libcurl", "zstd", "sqlite"]
WITHOUT_TLS = (
    "<links><link><dependency>libcurl</dependency><features>-tls</features></link></links>"
)
UNSUPPORTED_PROTOCOL, UNTRUSTED = 1, 60


class Project:
    def __init__(
        self, shop: Workshop, grade: str, name: str, configuration: str = "", managed: str = ""
    ):
        self.shop = shop
        self.options = [f"-Dlinkstage.grades={grade}"] if grade else []
        self.folder = shop.folder / "together" / name
        self.program = self.folder / "target/prefix/bin/archive"
        shutil.rmtree(self.folder, ignore_errors=True)
        bom = versioned("bom", shop.plugin_version).replace(
            "</dependency>", "<type>pom</type><scope>import</scope></dependency>"
        )
        dependencies = "".join(
            f"<dependency><groupId>{GROUP}</groupId><artifactId>{library}</artifactId></dependency>"
            for library in LIBRARIES
        )
        write_module(shop, self.folder, dependencies, configuration, managed + bom)
        (self.folder / "src/main/bin").mkdir(parents=True)
        shutil.copy(shop.catalog / "checker/archive.c", self.folder / "src/main/bin")

    def build(self, *goals: str) -> None:
        log = f"together-{self.folder.name}"
        if not self.shop.maven(self.folder, log, [*self.options, *goals, "install"]):
            raise Failure(f"{self.folder} did not build. See {self.shop.logs / log}.log.")
        [self.program] = self.folder.glob("target/prefix/*/bin/*/*/archive")

    def fetch(self, url: str, *certificate: str) -> int:
        """Runs the program, and returns curl's code. What it stored is read with other tools."""
        (self.folder / "pages.db").unlink(missing_ok=True)
        code = int(run([self.program, url, *certificate], self.folder, timeout=judge.TIMEOUT))
        if code == 0:
            with closing(sqlite3.connect(self.folder / "pages.db")) as database:
                [(body,)] = database.execute("SELECT body FROM pages WHERE url = ?", [url])
            (self.folder / "page.zst").write_bytes(body)
            require(run(["zstd", "-dc", "page.zst"], self.folder) == PAGE.decode(), "the page")
        return code

    def tls_libraries(self) -> list[Path]:
        return [file for file in judge.loaded(self.program) if file.name.startswith("libssl")]


def require(holds: bool, what: str) -> None:
    if not holds:
        raise Failure(f"The project on {', '.join(LIBRARIES)} is wrong in: {what}.")


def built_libraries(shop: Workshop) -> dict[Path, int]:
    """The archive of each library that was built from source, with its inode."""
    archives = shop.repository.glob(".cache/linkstage/**/variant.zip")
    return {file: file.stat().st_ino for file in archives}


def check(shop: Workshop, server: Mapping[str, str], grade: str) -> None:
    secure, plain = f"https://{server['CHECK_HTTPS']}/", f"http://{server['CHECK_HTTP']}/"
    certificate = server["CHECK_CERTIFICATE"]

    project = Project(shop, grade, "plain")
    project.build()
    require(project.fetch(secure, certificate) == 0, "a fetch over TLS")
    require(project.fetch(secure) == UNTRUSTED, "refusing an unknown certificate")
    judge.require_from_prefix(project.program, project.folder / "target/prefix")
    print("together, over TLS: ran")

    before = built_libraries(shop)
    project.build("clean")
    require(bool(before) and built_libraries(shop) == before, "building no library after mvn clean")
    log = (shop.logs / "together-plain.log").read_text()
    require("; 2 from the cache;" in log, "taking its own compile and link from the cache")
    require(project.fetch(secure, certificate) == 0, "a fetch after mvn clean")
    print("together, after mvn clean: ran")

    project = Project(shop, grade, "without-tls", WITHOUT_TLS)
    project.build()
    require(project.fetch(plain) == 0, "a fetch without TLS")
    require(project.fetch(secure, certificate) == UNSUPPORTED_PROTOCOL, "having no TLS")
    require(not any(project.folder.glob("target/prefix/**/libssl*")), "shipping no OpenSSL")
    print("together, without TLS: ran")

    project = Project(shop, grade, "system-openssl", managed=versioned("openssl", "system"))
    project.build()
    require(project.fetch(secure, certificate) == 0, "a fetch with the machine's OpenSSL")
    [ssl] = project.tls_libraries()
    require(shop.folder not in ssl.resolve().parents, "loading the machine's OpenSSL")
    print("together, with the machine's OpenSSL: ran")
