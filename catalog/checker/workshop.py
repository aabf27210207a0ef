"""The folder in which checks run: a copy of the recipes, a mirror and a local repository."""

import hashlib
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Mapping

from . import ROOT, Failure
from .recipes import Recipe, read_all, read_pom, text
from .tools import run

PLUGIN = "dev/linkstage/linkstage-maven-plugin"


def sha256(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


class Workshop:
    """Works on copies, so that the recipes and the plugin may be edited during a long run.

    The repository is its own, because a recipe may be installed there with Debian's checksum.
    """

    def __init__(self, folder: Path, jobs: int | None) -> None:
        self.folder = folder
        self.jobs = jobs
        self.catalog = folder / "catalog"
        self.repository = folder / "repository"
        self.mirror = folder / "mirror"
        self.logs = folder / "logs"
        self.mirror.mkdir(parents=True, exist_ok=True)
        self.logs.mkdir(exist_ok=True)
        shutil.rmtree(self.catalog, ignore_errors=True)
        shutil.copytree(ROOT / "catalog", self.catalog, ignore=shutil.ignore_patterns("target"))
        self.plugin_version = text(read_pom(self.catalog), "version")
        self.recipes = read_all(self.catalog)
        self.digests = {name: recipe.digest for name, recipe in self.recipes.items()}
        self.repacked: set[str] = set()

    def has_plugin(self) -> bool:
        return (self.repository / PLUGIN).exists()

    def take_plugin(self, repository: Path) -> None:
        source = repository / PLUGIN / self.plugin_version
        if not source.exists():
            raise Failure(f"{source} is missing. Run 'mvn install' or name another repository.")
        copy = self.repository / PLUGIN / self.plugin_version
        shutil.rmtree(copy, ignore_errors=True)
        shutil.copytree(source, copy, ignore=shutil.ignore_patterns("_remote.repositories"))

    def use_debian(self, recipe: Recipe) -> None:
        """Puts Debian's tarball into the mirror, and into the recipe if it is not upstream's."""
        run([ROOT / "scripts/sources", recipe.debian], ROOT)
        [tarball] = (ROOT / ".cache/sources" / recipe.debian.replace("/", "-")).iterdir()
        version = recipe.version.rpartition("-r")[0]
        if version not in tarball.name:
            raise Failure(f"Debian has {tarball.name} and not {version}. Use --upstream.")
        if recipe.prepare:
            tarball = self.prepared(recipe, tarball)
        checksum = sha256(tarball)
        if not (self.mirror / checksum).exists():
            shutil.copyfile(tarball, self.mirror / checksum)
        declared = recipe.setting("downloads/download/sha256")
        if checksum != declared:
            self.repacked.add(recipe.name)
            pom = recipe.folder / "pom.xml"
            url = recipe.setting("downloads/download/url")
            other = f"https://debian.invalid/{tarball.name}"
            pom.write_text(pom.read_text().replace(declared, checksum).replace(url, other))

    def prepared(self, recipe: Recipe, tarball: Path) -> Path:
        """The tarball with the files that upstream generates for a release."""
        result = self.folder / "prepared" / f"{recipe.name}-{sha256(tarball)[:12]}.tar"
        if not result.exists():
            result.parent.mkdir(exist_ok=True)
            with tempfile.TemporaryDirectory(dir=result.parent) as scratch:
                run(["tar", "xf", tarball], Path(scratch))
                [tree] = Path(scratch).iterdir()
                for command in recipe.prepare:
                    run(command, tree)
                run(["tar", "cf", "whole.tar", tree.name], tree.parent)
                (tree.parent / "whole.tar").rename(result)
        return result

    def install(self, names: set[str]) -> None:
        modules = ",".join([".", "bom", *sorted(names)])
        if not self.maven(self.catalog, "install", ["install", "-pl", modules]):
            raise Failure(f"The recipes did not install. See {self.logs / 'install.log'}.")

    def maven(
        self, project: Path, log: str, args: list[str], variables: Mapping[str, str] | None = None
    ) -> bool:
        """Runs Maven with its output in logs/LOG.log, and returns whether it succeeded."""
        command = ["mvn", "-B", "-ntp", f"-Dmaven.repo.local={self.repository}"]
        command += [f"-Dlinkstage.downloadMirror={self.mirror}", *args]
        # Each library is built once, in a new folder, so a compiler cache would only cost.
        command += ["-Dlinkstage.launcher=none"]
        command += [f"-Dlinkstage.jobs={self.jobs}"] if self.jobs else []
        short_lived = {"MAVEN_OPTS": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"}
        with open(self.logs / f"{log}.log", "w") as output:
            result = subprocess.run(
                command,
                cwd=project,
                env={**short_lived, **os.environ, **(variables or {})},
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
            )
        return result.returncode == 0
