"""A sweep's spec: a TOML file of instances, configurations and limits."""

import contextlib
import os
import shutil
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from targeted_branching import Error, InputError, UsageError
from targeted_branching.comparison.selection import matching
from targeted_branching.errors import unknown
from targeted_branching.formats import Reading
from targeted_branching.question.options import Options

from . import schema
from .configs import Config
from .graphs import instances
from .graphs.generators import check_values
from .graphs.instances import Instance
from .grids import from_grid, overridden, possible
from .running.external import RUN_FIELDS, Command, fill

FORMAT_VERSION = 1
SHIPPED = {path.stem: path for path in sorted(Path(__file__).with_name("specs").glob("*.toml"))}


@dataclass(frozen=True)
class Settings:
    time_limit: float | None = None
    memory_limit: float | None = None
    node_limit: int | None = None
    work_limit: float | None = None
    gap: float | None = None
    seeds: list[int] = field(default_factory=lambda: [0])
    repeats: int = 1
    shuffle: bool = False
    stats: bool = False
    weighted: bool = False

    def changed(self, table: Mapping[str, Any]) -> "Settings":
        """With those values of a spec, or of the command line, that are settings."""
        given = {key: table[key] for key in schema.SETTINGS if table.get(key) is not None}
        schema.check(given, schema.SETTINGS)
        if "gap" in given:
            given["gap"] = Options(gap=given["gap"]).gap or None
        return replace(self, **given)


class Spec:
    def __init__(self, path: Path) -> None:
        self._path, self._folder = path, path.absolute().parent
        try:
            self._table = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from None
        except ValueError as error:
            raise InputError(f"{path} is not TOML: {error}") from None
        with _at(str(path)):
            version = self._table.get("format_version", FORMAT_VERSION)
            if isinstance(version, int) and version > FORMAT_VERSION:
                raise UsageError(
                    f"format version {version} is newer than this tb reads: upgrade targeted-branching"
                )
            schema.check(self._table, schema.SPEC)
            self.settings = Settings().changed(self._table)
        self.programs: list[str] = self._table.get("programs", [])

    def instances(self, folder: Path | None, sets: list[str], weighted: bool = False) -> list[Instance]:
        """`folder` stands in for the cache. Published sets that share nothing with `sets` are not sought."""
        found = []
        for number, table in enumerate(self._table.get("instances", []), 1):
            with _at(f"{self._path}, [[instances]] {number}"):
                source = dict(table)
                only = source.pop("only", None)
                described = self._described(source, folder, sets, weighted)
                if only is not None and described:
                    schema.check({"only": only}, schema.ANY_INSTANCES)
                    described = matching("instance", described, only)
                found += described
        return found

    def _described(
        self, table: dict[str, Any], folder: Path | None, sets: list[str], weighted: bool
    ) -> list[Instance]:
        if "model" in table:
            grid = {key: value for key, value in table.items() if key not in schema.GENERATED}
            schema.check({key: table[key] for key in table if key not in grid}, schema.GENERATED)
            for values in instances.combinations(grid):
                check_values(table["model"], values)
            return instances.from_model(table["model"], grid, table.get("seeds", [0]), table.get("set", ""))
        if "path" in table:
            schema.check(table, schema.FILES | schema.ANY_INSTANCES)
            weight = table.get("weights", weighted or None)
            if isinstance(weight, str) and self._beside(weight).exists():
                weight = self._beside(weight)
            options = {key: table[key] for key in schema.READING if key in table}
            if "vertices" in options:
                options["vertices"] = self._beside(options["vertices"])
            reading = Reading(weight=weight, **options)
            return instances.from_path(self._beside(table["path"]), table.get("complement", False), reading)
        if "set" not in table:
            raise UsageError("it needs a `set`, a `path` or a `model`")
        schema.check(table, schema.NAMED_SET | schema.ANY_INSTANCES)
        if sets and table["set"].removeprefix("paper-") not in [name.removeprefix("paper-") for name in sets]:
            return []
        if folder is None and "folder" in table:
            folder = self._beside(table["folder"])
        return instances.from_set(table["set"], folder)

    def _beside(self, path: str) -> Path:
        return self._folder / os.path.expanduser(path)

    def configs(
        self, programs: Mapping[str, str], changes: Mapping[str, Any] | None = None, weighted: bool = False
    ) -> tuple[list[Config], dict[str, str]]:
        """Those that can run; and for each of the rest, the program that it lacks.

        `changes` is a grid, whose keys replace the same keys in the configurations of this solver.
        """
        paths = {name: find_program(path, Path.cwd()) for name, path in programs.items()}
        found, lacking, own = [], {}, []
        for number, table in enumerate(self._table.get("configs", []), 1):
            with _at(f"{self._path}, [[configs]] {number}"):
                schema.check(table, schema.EXTERNAL if "command" in table else schema.OWN)
                if "command" not in table and changes:
                    own.append(table)
                elif "command" not in table:
                    found += possible(from_grid(table, self._folder, weighted))
                elif "name" not in table:
                    raise UsageError("a command needs a `name`")
                elif lacks := [
                    name
                    for name in self.programs
                    if name not in paths and any(f"{{{name}}}" in text for text in table["command"])
                ]:
                    lacking[table["name"]] = lacks[0]
                else:
                    found.append(self._external(table, paths))
        if changes:
            found[:0] = overridden(own or [{}], self._folder, changes, weighted)
        return found, lacking

    def _external(self, table: Mapping[str, Any], paths: Mapping[str, str]) -> Config:
        fields = {key: f"{{{key}}}" for key in RUN_FIELDS} | {"here": str(self._folder), **paths}

        def value(key: str) -> str:
            if key not in fields:
                raise unknown("field in `command`", key, [*fields, *self.programs])
            return fields[key]

        program, *rest = (fill(text, value) for text in table["command"])
        options = {key: table[key] for key in table if key != "name"}
        arguments = (find_program(program, self._folder), *rest)
        command = Command(arguments, **{key: options[key] for key in options if key != "command"})
        return Config(table["name"], options, self._folder, command)


def find_program(program: str, folder: Path) -> str:
    """Links are not followed: a virtual environment's Python is one."""
    beside = os.path.abspath(folder / os.path.expanduser(program))
    found = shutil.which(beside) if os.sep in program else shutil.which(program) or shutil.which(beside)
    if found is None:
        raise UsageError(f"{program} is not a program that can be run")
    return os.path.abspath(found)


@contextlib.contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except Error as error:
        raise type(error)(f"{place}: {error}") from None
