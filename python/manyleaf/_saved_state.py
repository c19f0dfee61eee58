"""A saved state, to be read and changed."""

from pathlib import Path

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from manyleaf import _core
from manyleaf._datasets import dataset_of
from manyleaf._errors import InputError
from manyleaf._inputs import File


class SavedState:
    """A file of `save_state`, in memory. A run that starts from a changed one books the change.

    >>> state = manyleaf.SavedState("june.nc")
    >>> state["soil_water"] *= 0.8
    >>> state.save("dry.nc")
    """

    def __init__(self, file: File) -> None:
        self._state = _core.SavedState(Path(file))

    @property
    def last_day(self) -> str | None:
        """The last day that was run, as "2013-06-15". None for what a spin-up left."""
        return self._state.last_day()

    @property
    def dataset(self) -> xr.Dataset:
        """A copy of all the variables, with their units. Those with the attribute `fixed` cannot be changed."""
        return dataset_of(self._state.dataset())

    def __getitem__(self, name: str) -> xr.DataArray:
        """A copy of one variable."""
        return dataset_of(self._state.variable(name))[name]

    def __setitem__(self, name: str, values: ArrayLike) -> None:
        """Gives a variable new values, which are spread over its dimensions. An impossible one changes nothing."""
        old = self[name]
        try:
            if isinstance(values, xr.DataArray):
                values = values.broadcast_like(old).transpose(*old.dims)
            spread = np.broadcast_to(np.asarray(values, dtype=float), old.shape)
        except ValueError as error:
            raise InputError(f"these values do not fit {name}, which has {dict(old.sizes)}: {error}") from None
        self._state.set(name, spread)

    def save(self, file: File) -> None:
        """Writes the state, for `start_from`. It may replace the file that was read."""
        self._state.save(Path(file))
