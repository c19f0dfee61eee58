"""The forms in which files, options and parameter sets may be given."""

import datetime
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypeAlias, TypedDict

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from manyleaf._errors import InputError

File: TypeAlias = str | os.PathLike[str]
Files: TypeAlias = File | Sequence[File]
"""An experiment file, or the ini files of a MuSo folder."""
Outputs: TypeAlias = str | int | Sequence[str | int]
"""Names or MuSo codes."""
ParameterSets: TypeAlias = pd.DataFrame | Mapping[str, ArrayLike] | ArrayLike
"""A table with a column for each parameter, or an array with a row for each set."""


class _CommonOptions(TypedDict, total=False):
    backend: str
    threads: int
    vary: File
    members: int
    seed: int


class RunOptions(_CommonOptions, total=False):
    """The flags of `manyleaf run`. `equilibrium=True` stands for `manyleaf equilibrium`."""

    design: str
    hourly: Outputs
    daily: Outputs
    monthly: Outputs
    annual: Outputs
    quantiles: Outputs
    spinup: str
    peak_lai: float
    save_state: File
    start_from: File
    until: str | datetime.date
    equilibrium: bool
    resume: bool


class SensitivityOptions(_CommonOptions, total=False):
    """The flags of `manyleaf sensitivity`."""

    method: str
    shared_spinup: bool
    outputs: Outputs
    resume: bool


class CalibrationOptions(_CommonOptions, total=False):
    """The flags of `manyleaf calibrate`."""

    method: str
    shared_spinup: bool
    resume: bool
    best: File
    per_place: bool


def paths_of(files: Files) -> list[Path]:
    """Absolute ones, so that a loaded experiment outlasts a change of the working folder."""
    paths = [files] if isinstance(files, str | os.PathLike) else files
    if len(paths) == 0:
        raise InputError("no file is given.")
    return [Path(path).absolute() for path in paths]


def _numbers(values: object, what: str) -> NDArray[np.float64]:
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be numbers: {error}.") from None


def _columns_of(sets: object) -> list[tuple[str, object]] | None:
    """The named columns of a table; nothing for an array."""
    if isinstance(sets, np.ndarray):
        return [(name, sets[name]) for name in sets.dtype.names] if sets.dtype.names else None
    items = getattr(sets, "items", None)
    return [(str(name), values) for name, values in items()] if items else None


def matrix_of(
    sets: ParameterSets, names: Sequence[str] | None, usual: Sequence[str]
) -> tuple[list[str], NDArray[np.float64]]:
    """The parameters' names, and their values as [set, parameter]. An array without names has the usual ones."""
    columns = _columns_of(sets)
    if columns is None:
        names = [names] if isinstance(names, str) else list(usual if names is None else names)
        if not names:
            raise InputError(
                "an array needs `names`, since the experiment varies nothing. Give a name for each column."
            )
        given = _numbers(sets, "the parameter sets")
        matrix = given.reshape(-1, 1) if len(names) == 1 and given.ndim < 2 else np.atleast_2d(given)
        if matrix.shape[1:] != (len(names),):
            raise InputError(
                f"the array has the shape {given.shape}, but needs a row for each set and a column for each of "
                f"{', '.join(names)}."
            )
        return names, matrix

    if names is not None:
        raise InputError("a table names its own parameters. Remove `names`.")
    if not columns:
        raise InputError("the table has no parameter. Give one or more.")
    values = [_numbers(column, f"the values of {name}") for name, column in columns]
    if len({column.shape for column in values} - {()}) > 1 or any(column.ndim > 1 for column in values):
        shapes = ", ".join(f"{name} {column.shape}" for (name, _), column in zip(columns, values, strict=True))
        raise InputError(f"each parameter needs one value, or one for each set. Their shapes are {shapes}.")
    return [name for name, _ in columns], np.column_stack(np.broadcast_arrays(*values))
