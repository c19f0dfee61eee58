"""Ensembles of terrestrial ecosystem models, on vector units and GPUs.

>>> import manyleaf
>>> result = manyleaf.run(manyleaf.init("meadow.toml"), {"leaf_cn": [20, 25, 30]})
>>> result.gpp_annual.mean("year")
"""

from manyleaf import _core
from manyleaf._commands import calibrate, export, init, read_result, report, run, sensitivity
from manyleaf._errors import InputError, ManyleafWarning
from manyleaf._experiment import Experiment
from manyleaf._saved_state import SavedState

__all__ = [
    "Experiment",
    "InputError",
    "ManyleafWarning",
    "SavedState",
    "calibrate",
    "export",
    "init",
    "read_result",
    "report",
    "run",
    "sensitivity",
]
__version__ = _core.version()

# Tracebacks, `help` and pickles then show the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
