"""Reads the recipes, and what their checks need."""

import hashlib
import tomllib
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from . import Failure

CONFIGURATION = "build/plugins/plugin/configuration"
RESULTS = "src/test/results.json"
SETTINGS = {
    "debian",
    "prepare",
    "cmake-package",
    "cmake-targets",
    "pkg-config",
    "configuration",
    "link",
    "skip",
}


def read_pom(folder: Path) -> Element:
    """The pom, with no namespace in its elements' names."""
    project = ElementTree.parse(folder / "pom.xml").getroot()
    for element in project.iter():
        element.tag = element.tag.rpartition("}")[2]
    return project


def text(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


@dataclass(frozen=True)
class Recipe:
    """A recipe's pom, and the settings of its src/test/check.toml."""

    folder: Path
    pom: Element
    debian: str
    prepare: list[list[str]]
    cmake_package: str
    cmake_targets: str
    pkg_config: str
    configuration: str
    link: str
    skip: dict[str, str]

    @staticmethod
    def read(folder: Path) -> "Recipe":
        file = folder / "src/test/check.toml"
        check = tomllib.loads(file.read_text())
        if unknown := check.keys() - SETTINGS:
            raise Failure(f"{file} has {sorted(unknown)}, but takes only {sorted(SETTINGS)}.")
        return Recipe(
            folder,
            read_pom(folder),
            check["debian"],
            check.get("prepare", []),
            check.get("cmake-package", ""),
            check.get("cmake-targets", ""),
            check.get("pkg-config", ""),
            check.get("configuration", ""),
            check.get("link", ""),
            check.get("skip", {}),
        )

    @property
    def name(self) -> str:
        return text(self.pom, "artifactId")

    @property
    def version(self) -> str:
        return text(self.pom, "version")

    def setting(self, path: str) -> str:
        return text(self.pom, f"{CONFIGURATION}/{path}")

    @property
    def features(self) -> dict[str, bool]:
        """Each feature, and whether it is on by default."""
        return {
            text(feature, "name"): text(feature, "default") == "true"
            for feature in self.pom.iterfind(f"{CONFIGURATION}/features/*")
        }

    @property
    def dependencies(self) -> dict[str, str]:
        return versions(self.pom, "dependencies/*")

    @property
    def digest(self) -> str:
        """Stands for all that decides a check's result, apart from the plugin and the machine."""
        parts = [self.version.encode()]
        for element in self.pom.findall("dependencies") + self.pom.findall(CONFIGURATION):
            xml = ElementTree.canonicalize(ElementTree.tostring(element), strip_text=True)
            parts.append(xml.encode())
        for file in sorted(self.folder.glob("src/**/*")):
            if file.is_file() and file != self.folder / RESULTS and file.name != "check.toml":
                parts.append(file.read_bytes().replace(b"\r\n", b"\n"))
        return hashlib.sha256(b"\0".join(parts)).hexdigest()[:12]


def versions(pom: Element, path: str) -> dict[str, str]:
    return {text(each, "artifactId"): text(each, "version") for each in pom.iterfind(path)}


def read_all(catalog: Path) -> dict[str, Recipe]:
    """All recipes. Fails unless the parent, the BOM and the recipes agree on names and versions."""
    folders = sorted(pom.parent for pom in catalog.glob("*/pom.xml") if pom.parent.name != "bom")
    recipes = {folder.name: Recipe.read(folder) for folder in folders}
    modules = {module.text for module in read_pom(catalog).iterfind("modules/*")}
    if odd := (modules - {"bom"}) ^ recipes.keys():
        raise Failure(f"The <modules> of catalog/pom.xml and its folders differ in {odd}.")
    actual = {(recipe.name, recipe.version) for recipe in recipes.values()}
    managed = versions(read_pom(catalog / "bom"), "dependencyManagement/dependencies/*")
    if differing := actual ^ set(managed.items()):
        raise Failure(f"catalog/bom/pom.xml and the recipes differ in {sorted(differing)}.")
    for recipe in recipes.values():
        if stale := set(recipe.dependencies.items()) - actual:
            raise Failure(f"{recipe.name} depends on {sorted(stale)}, which the BOM lacks.")
    return recipes


def with_dependencies(names: list[str], recipes: dict[str, Recipe]) -> set[str]:
    found = set(names)
    for name in names:
        found |= with_dependencies(list(recipes[name].dependencies), recipes)
    return found
