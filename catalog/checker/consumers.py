"""Writes and builds the projects that use a recipe as a user's project would."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from . import GROUP
from .columns import Column
from .recipes import Recipe
from .workshop import Workshop

POM = """<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>check</groupId>
  <artifactId>{name}</artifactId>
  <version>1</version>
  {body}
</project>
"""
MODULE = """<packaging>native</packaging>
  <dependencyManagement><dependencies>{managed}</dependencies></dependencyManagement>
  <dependencies>{dependencies}</dependencies>
  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <version>{version}</version>
    <extensions>true</extensions>
    <configuration>{configuration}</configuration>
  </plugin></plugins></build>"""


def dependency(name: str, version: str) -> str:
    return (
        f"<dependency><groupId>{GROUP}</groupId><artifactId>{name}</artifactId>"
        f"<version>{version}</version></dependency>"
    )


def write_module(
    shop: Workshop, folder: Path, dependencies: str, configuration: str = "", managed: str = ""
) -> None:
    body = MODULE.format(
        managed=managed,
        dependencies=dependencies,
        version=shop.plugin_version,
        configuration=configuration,
    )
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "pom.xml").write_text(POM.format(name=folder.name, body=body))


@dataclass(frozen=True)
class Consumer:
    """A module with a recipe's program. `features` is None for the default set."""

    recipe: Recipe
    folder: Path
    kind: str = "shared"
    features: bool | None = None
    system: bool = False

    @property
    def prefix(self) -> Path:
        """Where the prefix is once it has been moved."""
        return self.folder.parent / "moved" / self.folder.name

    @property
    def sources(self) -> Path:
        return self.folder / "src/main/bin/check"

    @property
    def defines(self) -> list[str]:
        return ["SYSTEM_VERSION"] * self.system + [
            f"FEATURE_{name.upper().replace('-', '_')}={int(on)}"
            for name, on in self.chosen.items()
        ]

    @property
    def chosen(self) -> dict[str, bool]:
        return {
            name: default if self.features is None else self.features
            for name, default in self.recipe.features.items()
        }

    def write(self, shop: Workshop) -> None:
        recipe = self.recipe
        changed = [
            name if on else f"-{name}"
            for name, on in self.chosen.items()
            if on != recipe.features[name]
        ]
        link = f"<features>{', '.join(changed)}</features>" if changed else ""
        link += "" if self.system else recipe.link
        write_module(
            shop,
            self.folder,
            dependency(recipe.name, "system" if self.system else recipe.version),
            f"<prefer>{self.kind}</prefer><defines>{', '.join(self.defines)}</defines>"
            f"<links><link><dependency>{recipe.name}</dependency>{link}</link></links>"
            + recipe.configuration,
        )
        shutil.copytree(recipe.folder / "src/test", self.sources)
        shutil.copy(shop.catalog / "checker/check.h", self.sources)


def build(shop: Workshop, column: Column, consumers: list[Consumer], log: str) -> None:
    """Installs all in one Maven run, then moves each prefix and deletes its build folder."""
    reactor = consumers[0].folder.parent
    for consumer in consumers:
        shutil.rmtree(consumer.folder, ignore_errors=True)
        shutil.rmtree(consumer.prefix, ignore_errors=True)
        consumer.write(shop)
    modules = "".join(f"<module>{consumer.folder.name}</module>" for consumer in consumers)
    body = f"<packaging>pom</packaging><modules>{modules}</modules>"
    (reactor / "pom.xml").write_text(POM.format(name="all", body=body))
    options = {
        "grades": column.grade,
        "archs": column.arch,
        "cc": column.compiler,
        "layouts": "gnu",
    }
    args = [f"-Dlinkstage.{name}={value}" for name, value in options.items() if value]
    args += ["--fail-at-end", "-Dmaven.install.skip", "install"]
    shop.maven(reactor, log, args, column.variables)
    for consumer in consumers:
        consumer.prefix.parent.mkdir(exist_ok=True)
        if (consumer.folder / "target/prefix").exists():
            (consumer.folder / "target/prefix").rename(consumer.prefix)
        shutil.rmtree(consumer.folder / "target", ignore_errors=True)
