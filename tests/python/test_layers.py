"""Holds the includes of host/, kernels/ and include/ to the layers of docs/architecture.md."""

import graphlib
import re
from collections import defaultdict
from pathlib import Path, PurePosixPath

import pytest

ROOT = Path(__file__).resolve().parents[2]

# The folders of host/, from the bottom up.
LAYERS = [
    ["base"],
    ["formats"],
    ["design", "analysis"],
    ["places"],
    ["engine"],
    ["runner", "results"],
    ["models"],
    ["study", "report", "experiment"],
    ["api"],
    ["cli"],
]
LEVEL = {folder: level for level, layer in enumerate(LAYERS) for folder in layer}


def read_sources():
    """The text of every C++ file, by its path from the root."""
    return {
        path.relative_to(ROOT).as_posix(): path.read_text()
        for top in ("host", "kernels", "include", "python")
        for path in (ROOT / top).rglob("*")
        if {".cpp", ".hpp", ".cu"} & set(path.suffixes)
    }


def model_of(path, models):
    """The model whose own file it is, or None."""
    found = re.match(r"(?:host/models|kernels)/(\w+)/", path)
    return found[1] if found and found[1] in models else None


def unit_of(path, models):
    """The folder that may not stand in a cycle. A model's folders are one unit."""
    model = model_of(path, models)
    return f"host/models/{model}" if model else str(PurePosixPath(path).parent)


def fault_of(source, header, models):
    """The rule that one include breaks, or None."""
    (top, folder, *_), (header_top, header_folder, *_) = source.split("/"), header.split("/")
    if top == "include":
        return "a public header includes only public headers"
    if top == "kernels" and header_top == "host":
        return "kernels/ includes nothing of host/"
    if model_of(header, models) not in (None, model_of(source, models)):
        return "only a model includes its own files"
    if top == header_top == "host" and LEVEL.get(header_folder, 0) > LEVEL.get(folder, len(LAYERS)):
        return "a folder includes nothing from a layer above it"
    return None


def cycle_in(edges):
    graph = defaultdict(set)
    for one, other in edges:
        if one != other:
            graph[one].add(other)
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return [f"these include each other: {', '.join(sorted(set(error.args[1])))}"]
    return []


def faults_in(sources):
    models = {found[1] for path in sources if (found := re.match(r"host/models/(\w+)/", path))}
    folders = {path.split("/")[1] for path in sources if path.startswith("host/")}
    faults = [f"host/{folder} has no layer" for folder in sorted(folders - LEVEL.keys())]
    within_host = []
    for source, text in sources.items():
        for header in re.findall(r'^\s*#\s*include\s*["<]((?:host/|kernels/|\.\./)[^">]+)', text, re.MULTILINE):
            if header.startswith("../"):
                faults.append(f"{source} includes {header}, but an include is named from the root")
            elif fault := fault_of(source, header, models):
                faults.append(f"{source} includes {header}, but {fault}")
            elif source.startswith("host/") and header.startswith("host/"):
                within_host.append((source, header))
    among_folders = cycle_in((source.split("/")[1], header.split("/")[1]) for source, header in within_host)
    among_units = cycle_in((unit_of(source, models), unit_of(header, models)) for source, header in within_host)
    return faults + (among_folders or among_units)


@pytest.fixture(scope="module")
def sources():
    return read_sources()


def test_every_include_keeps_to_the_layers(sources):
    assert faults_in(sources) == []


@pytest.mark.parametrize(
    ("source", "header", "fault"),
    [
        ("host/formats/new.cpp", "host/engine/backend.hpp", "a layer above it"),
        ("host/models/fbm/new.cpp", "host/experiment/experiment.hpp", "a layer above it"),
        ("host/design/new.cpp", "host/analysis/calibration/search.hpp", "each other: analysis, design"),
        ("host/formats/new.cpp", "host/formats/netcdf/file.hpp", "each other: host/formats, host/formats/netcdf"),
        ("kernels/new.hpp", "host/base/words.hpp", "nothing of host/"),
        ("include/manyleaf/new.hpp", "kernels/job.hpp", "only public headers"),
        ("host/models/fbm/new.cpp", "host/models/muso/inputs/run.hpp", "its own files"),
        ("host/api/new.cpp", "host/models/fbm/setup.hpp", "its own files"),
        ("host/engine/new.cpp", "kernels/agroc/kernel.hpp", "its own files"),
        ("kernels/fbm/new.hpp", "kernels/muso/kernel.hpp", "its own files"),
        ("host/base/new.cpp", "../api/results.hpp", "named from the root"),
        ("host/extras/new.cpp", "host/base/words.hpp", "host/extras has no layer"),
    ],
)
def test_a_stray_include_is_found(sources, source, header, fault):
    faults = faults_in(sources | {source: f'#include "{header}"\n'})
    assert any(fault in found for found in faults), faults
