"""Builds and checks recipes, records the results, and writes the tables of the manual's page."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from . import ROOT, Failure, results, server, together
from .checks import Checks
from .columns import COLUMNS
from .recipes import Recipe, read_all, with_dependencies
from .workshop import Workshop

QUICK = "ran in debug"


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("scripts/catalog", description=__doc__)
    add = parser.add_argument
    add("recipes", nargs="*", help="by default all")
    add("--columns", help=f"by default {','.join(column.name for column in COLUMNS)}")
    add("--together", action="store_true", help="check a project on libcurl, zstd and SQLite")
    add("--table", action="store_true", help="only write the tables")
    add("--verify", action="store_true", help="run all again, write nothing, compare the tables")
    add("--again", action="store_true", help="also run the checks that have passed")
    add("--quick", action="store_true", help="take the grade debug in place of release")
    add("--upstream", action="store_true", help="download from upstream, and not from Debian")
    add("--work", type=Path, default=ROOT / "target/catalog", help="the folder to work in")
    add("--repository", type=Path, default=Path.home() / ".m2/repository", help="has the plugin")
    add("--frozen", action="store_true", help="keep the work folder's plugin, and so its builds")
    add("--batch", type=int, default=12, help="the recipes in one Maven run")
    add("--jobs", type=int, help="the commands to run at once")
    return parser.parse_args()


def choose(what: str, asked: list[str], known: list[str]) -> list[str]:
    if unknown := set(asked) - set(known):
        raise Failure(f"There is no {what} {', '.join(unknown)}. There are: {', '.join(known)}.")
    return asked or known


def prepare(options: argparse.Namespace, shop: Workshop, names: list[str]) -> None:
    if not (options.frozen and shop.has_plugin()):
        shop.take_plugin(options.repository)
    needed = with_dependencies(names, shop.recipes)
    for name in [] if options.upstream else sorted(needed):
        shop.use_debian(shop.recipes[name])
    shop.install(needed)


def check(options: argparse.Namespace, shop: Workshop) -> bool:
    names = choose("recipe", options.recipes, list(shop.recipes))
    by_name = {column.name: column for column in COLUMNS}
    asked = options.columns.split(",") if options.columns else []
    columns = [by_name[name] for name in choose("column", asked, list(by_name))]
    quick = [column.name for column in columns if options.quick and column.grade == "release"]
    columns = [replace(each, grade="debug") if each.name in quick else each for each in columns]
    checks = Checks(shop, server.start(shop.folder))

    def is_due(recipe: Recipe, column: str) -> bool:
        earlier = results.read(recipe.name, shop.digests[recipe.name]).get(column, {})
        unfinished = [None, "failed"] + [QUICK] * (column not in quick)
        return (
            not results.excuse(recipe, column)
            and (options.again or options.verify or earlier.get("result") in unfinished)
            and (column != "system" or checks.machine_has(recipe))
        )

    prepare(options, shop, names)
    passed = True
    for start in range(0, len(names), options.batch):
        batch = [shop.recipes[name] for name in names[start : start + options.batch]]
        for column in columns:
            due = [recipe for recipe in batch if is_due(recipe, column.name)]
            for recipe, failure in checks.run(column, due):
                result = "failed" if failure else "built" if column.runner is None else "ran"
                result = QUICK if result == "ran" and column.name in quick else result
                print(f"{recipe.name} {column.name}: {result}", failure or "")
                passed &= not failure
                source = "Debian's" if recipe.name in shop.repacked else "upstream's"
                if not options.verify:
                    source = "" if column.name == "system" else source
                    digest = shop.digests[recipe.name]
                    results.record(recipe.name, digest, column.name, result, source)
    return passed


def main() -> bool:
    options = parse()
    passed = True
    if not options.table:
        shop = Workshop(options.work.resolve(), options.jobs)
        if options.together:
            prepare(options, shop, together.LIBRARIES)
            together.check(shop, server.start(shop.folder), "debug" if options.quick else "")
        else:
            passed = check(options, shop)
    page = results.page(list(read_all(ROOT / "catalog").values()))
    if not options.verify:
        results.PAGE.write_text(page)
    elif page != results.PAGE.read_text():
        raise Failure(f"The tables of {results.PAGE} are outdated. Run scripts/catalog --table.")
    return passed


try:
    sys.exit(0 if main() else 1)
except Failure as error:
    sys.exit(str(error))
