"""Checks some recipes in one column."""

from typing import Callable, Iterator, Mapping

from . import Failure, judge
from .columns import Column
from .consumers import Consumer, build
from .recipes import Recipe
from .tools import run
from .workshop import Workshop

OTHER_TOOLS = {"cmake": judge.with_cmake, "pkg-config": judge.with_pkg_config}


class Checks:
    def __init__(self, shop: Workshop, server: Mapping[str, str]) -> None:
        self.shop = shop
        self.server = server
        # The consumers that this run has installed, so that three columns share one build.
        self.built: set[str] = set()

    def run(self, column: Column, recipes: list[Recipe]) -> Iterator[tuple[Recipe, Failure | None]]:
        """Gives each recipe's verdict. One that fails a round is left out of the next."""
        for number, consumer_of in enumerate(self.rounds(column)):
            consumers = [each for each in map(consumer_of, recipes) if each]
            log = f"{column.name}-{number + 1}"
            if missing := [each for each in consumers if str(each.folder) not in self.built]:
                build(self.shop, column, missing, log)
                self.built.update(str(each.folder) for each in missing)
            for consumer in consumers:
                try:
                    judge.installed(consumer, column, self.server)
                    if column.name in OTHER_TOOLS:
                        OTHER_TOOLS[column.name](consumer, self.server)
                except Failure as failure:
                    recipes = [recipe for recipe in recipes if recipe is not consumer.recipe]
                    yield consumer.recipe, Failure(f"{failure}\nMaven's logs: {self.shop.logs}")
        for recipe in recipes:
            yield recipe, None

    def rounds(self, column: Column) -> list[Callable[[Recipe], Consumer | None]]:
        reactor = self.shop.folder / "consumers"
        reactor /= "linux" if column.name in OTHER_TOOLS else column.name

        def of_kind(kind: str) -> Callable[[Recipe], Consumer | None]:
            return lambda recipe: Consumer(recipe, reactor / f"{kind}-{recipe.name}", kind)

        def with_features(on: bool) -> Callable[[Recipe], Consumer | None]:
            return lambda recipe: (
                Consumer(recipe, reactor / f"{'all' if on else 'none'}-{recipe.name}", features=on)
                if (not on) in recipe.features.values()
                else None
            )

        if column.name == "system":
            return [lambda recipe: Consumer(recipe, reactor / f"use-{recipe.name}", system=True)]
        if column.name == "features":
            return [with_features(True), with_features(False)]
        if column.name in OTHER_TOOLS:
            return [of_kind("shared")]
        return [of_kind("shared"), of_kind("static")]

    def machine_has(self, recipe: Recipe) -> bool:
        """Whether the development files that the version `system` names are installed."""
        packages = recipe.setting("systemVersion/pkgConfig").replace(",", " ").split()
        libraries = recipe.setting("systemVersion/system").replace(",", " ").split()
        try:
            for package in packages:
                run(["pkg-config", "--exists", package], self.shop.folder)
        except Failure:
            return False
        return all(
            run(["cc", f"-print-file-name=lib{name}.so"], self.shop.folder).startswith("/")
            for name in libraries
        )
