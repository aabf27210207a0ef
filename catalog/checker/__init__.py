"""Builds and checks the catalogue's recipes. scripts/catalog runs this package."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
GROUP = "dev.linkstage.catalog"


class Failure(Exception):
    """A check that has failed, with what a person needs to see why."""
