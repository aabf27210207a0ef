"""Keeps what was run for each recipe, and writes the manual's table from that."""

import json
from pathlib import Path

from . import ROOT, Failure
from .columns import COLUMNS
from .recipes import RESULTS, Recipe

PAGE = ROOT / "site/markdown/catalog.md"
FORMAT = 1


def file(name: str) -> Path:
    return ROOT / "catalog" / name / RESULTS


def read(name: str, digest: str) -> dict[str, dict[str, str]]:
    """Each column's `result` and `bytes`. Results for another state of the recipe do not count."""
    stored = json.loads(file(name).read_text()) if file(name).exists() else {}
    is_current = stored.get("format") == FORMAT and stored.get("recipe") == digest
    return dict(stored["columns"]) if is_current else {}


def record(name: str, digest: str, column: str, result: str, source: str) -> None:
    # A long run must not replace the results of a recipe that was edited after it began.
    if Recipe.read(ROOT / "catalog" / name).digest == digest:
        columns = {**read(name, digest), column: {"result": result, "bytes": source}}
        rows = ",\n".join(f'  "{key}": {json.dumps(columns[key])}' for key in sorted(columns))
        head = f'"format": {FORMAT}, "recipe": "{digest}"'
        file(name).write_text(f'{{{head}, "columns": {{\n{rows}\n}}}}\n')


def table(heading: list[str], rows: list[list[str]]) -> list[str]:
    return [f"| {' | '.join(row)} |" for row in [heading, ["---"] * len(heading), *rows]]


def library_row(recipe: Recipe) -> list[str]:
    return [
        f"`{recipe.name}`",
        recipe.version,
        recipe.pom.findtext("licenses/license/name") or "",
        ", ".join(f"**{name}**" if on else name for name, on in recipe.features.items()),
        f"`{recipe.cmake_package.split()[0]}`" if recipe.cmake_package else "",
        " ".join(f"`{name}`" for name in recipe.pkg_config.split()),
    ]


def result_row(recipe: Recipe) -> list[str]:
    cells = read(recipe.name, recipe.digest)
    sources = sorted({cell["bytes"] for cell in cells.values() if cell["bytes"]})
    return [f"`{recipe.name}`", " and ".join(sources)] + [
        cells[column.name]["result"] if column.name in cells else excuse(recipe, column.name)
        for column in COLUMNS
    ]


def excuse(recipe: Recipe, column: str) -> str:
    """Why a column does not apply to a recipe; empty if it does."""
    lacks = {
        "cmake": not recipe.cmake_package,
        "pkg-config": not recipe.pkg_config,
        "features": not recipe.features,
        "system": recipe.pom.find(".//systemVersion") is None,
    }
    return recipe.skip.get(column, "n/a" if lacks.get(column) else "")


def page(recipes: list[Recipe]) -> str:
    """The page, with each table that starts with a `Library` column written anew."""
    tables = [
        table(
            ["Library", "Version", "Licence", "Features", "`find_package`", "pkg-config"],
            [library_row(recipe) for recipe in recipes],
        ),
        table(
            ["Library", "Bytes", *(column.name for column in COLUMNS)],
            [result_row(recipe) for recipe in recipes],
        ),
    ]
    blocks = PAGE.read_text().rstrip("\n").split("\n\n")
    places = [index for index, block in enumerate(blocks) if block.startswith("| Library |")]
    if len(places) != len(tables):
        raise Failure(f"{PAGE} must have two tables whose first column is Library.")
    for index, rows in zip(places, tables):
        blocks[index] = "\n".join(rows)
    return "\n\n".join(blocks) + "\n"
