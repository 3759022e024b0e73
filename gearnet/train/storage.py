"""Loading, building and saving trains."""

import os
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from gearnet.errors import InputError, Keys, SlipWarning
from gearnet.files import encoding as encodings
from gearnet.files import output, sets, sources
from gearnet.files import syntax as syntaxes
from gearnet.files.assemble import assemble
from gearnet.files.format import TrainFile, validate
from gearnet.mechanism.warnings import likely_slips
from gearnet.model.case import Amount
from gearnet.model.description import Original
from gearnet.train.train import Train, resolve

TrainSource = Train | str | os.PathLike[str]
"""A train, the path of a train file, or the name of a bundled example."""

Section = Mapping[Any, Any]


def as_train(source: TrainSource) -> Train:
    """The train itself, or the one that a path or an example's name stands for."""
    if isinstance(source, Train):
        return source
    if isinstance(source, str | os.PathLike):
        return load(source)
    raise InputError(
        f"a {type(source).__name__} is not a train. Give a train, a path or an example's name; "
        "`gearnet.build(**sections)` makes a train from a dict."
    )


def load(source: output.PathLike, *, encoding: str | None = None) -> Train:
    """Read a train from a file.

    Parameters
    ----------
    source
        The path of a TOML, JSON or YAML file, the name of a bundled example, or `-` for standard
        input.
    encoding
        The file's code page, such as `"cp1250"`, if it is not Unicode.

    Returns
    -------
    Train
        Anything in it that looks like a slip is reported as a Python warning.

    Examples
    --------
    >>> load("differential")
    <Train 'Car differential': 5 links, 5 gears, 3 meshes>
    """
    name = os.fspath(source)
    origin = "standard input" if name == "-" else name
    try:
        data, path = sources.read(name)
        text = encodings.decode(data, encoding)
        document, syntax = syntaxes.parse(text, syntaxes.SUFFIXES.get(Path(name).suffix.lower()))
        train = _train(document)
    except InputError as error:
        raise InputError(f"{origin}: {error}", error.keys, error.line) from None
    original = Original(text, syntax, encodings.in_unicode(data, encoding))
    return replace(train, origin=origin, path=path and path.resolve(), _original=original)


def loads(text: str, syntax: str | None = None) -> Train:
    """Read a train from text.

    Parameters
    ----------
    text
        What a train file would hold.
    syntax
        `"toml"`, `"json"` or `"yaml"`. If it is left out, it is recognised from the text.

    Returns
    -------
    Train

    Examples
    --------
    >>> loads("sets: {a: {sun: 24, planet: 39, ring: 102}}").dof
    2
    """
    document, syntax = syntaxes.parse(text.lstrip("\ufeff"), syntax)
    original = Original(text, syntax, text.encode("utf-8", "replace"))
    return replace(_train(document), _original=original)


def build(
    *,
    name: str | None = None,
    links: Section | Sequence[str] | None = None,
    gears: Section | None = None,
    meshes: Section | None = None,
    sets: Section | None = None,
    couplings: Section | None = None,
    clutches: Section | None = None,
    freewheels: Section | None = None,
    variators: Section | None = None,
    motors: Section | None = None,
    cases: Section | None = None,
    input: str | None = None,
    output: str | None = None,
    module: Amount | None = None,
    efficiency: Amount | None = None,
    **other_keys: object,
) -> Train:
    """Make a train in Python. The keywords are the keys of the file format, in docs/format.md.

    Parameters
    ----------
    name
        A title.
    links, gears, meshes, sets, couplings, clutches, freewheels, variators, motors, cases
        The sections. Each maps names to parts, which are dicts with the keys of the file.
    input, output
        The driving and the driven link, for every case that names none.
    module, efficiency
        The module in mm of every gear, and the efficiency of every mesh, that gives none.
    other_keys
        Any other top-level key of the file, such as `pressure_angle` or `default_case`.

    Returns
    -------
    Train

    Examples
    --------
    >>> build(
    ...     links=["motor", "wheel"],
    ...     gears={"A": {"link": "motor", "teeth": 12}, "B": {"link": "wheel", "teeth": 60}},
    ...     meshes={"A-B": ["A", "B"]},
    ... ).dof
    1
    """
    document = {key: value for key, value in locals().items() if value is not None}
    del document["other_keys"]
    return _train(document | other_keys)


def _train(document: object) -> Train:
    file = None
    try:
        file = validate(document)
        train = resolve(assemble(file))
    except InputError as error:
        _place_in_file([error], document, file)
        raise
    slips = list(likely_slips(train, train.mechanism))
    _place_in_file(slips, document, file)
    for slip in slips:
        warnings.warn(slip, stacklevel=3)
    return train


def _place_in_file(
    faults: Sequence[InputError | SlipWarning], document: object, file: TrainFile | None
) -> None:
    """Turn the usual keys of errors or warnings into those of the document as it is written."""
    if not faults:
        return
    from gearnet.files.key_paths import path_in_file

    homes: dict[Keys, Keys] = {}
    if file is not None:
        with suppress(InputError):  # a fault in a set has the set's keys already
            homes = sets.expand(file).homes()
    for fault in faults:
        fault.keys = path_in_file(fault.keys, document, homes)


def dumps(train: TrainSource, syntax: str = "toml") -> str:
    """Write a train as text that `loads` reads back to an equal train.

    Parameters
    ----------
    train
        A train, the path of a train file, or the name of a bundled example.
    syntax
        `"toml"`, `"json"` or `"yaml"`.

    Returns
    -------
    str
        The train in full: any `sets` are written out as links, gears and meshes, and there are no
        comments. `save` keeps both.

    Examples
    --------
    >>> train = load("2kh")
    >>> loads(dumps(train, "yaml")) == train
    True
    """
    from gearnet.files.document import document_of

    return syntaxes.render(document_of(as_train(train)), syntax)


def save(train: TrainSource, path: output.PathLike) -> None:
    """Write a train to a file, whole or not at all.

    A train that was read from a text is saved as that text, with only its changes put in. So the
    comments, the sets and the units stay. In another syntax, the comments are left out. If a set
    has to be written out, or the comments have to move, a Python warning says so.

    Parameters
    ----------
    train
        A train, the path of a train file, or the name of a bundled example.
    path
        The file to write. Its suffix chooses the syntax: `.toml`, `.json` or `.yaml`.

    Returns
    -------
    None

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(load("2kh"), f"{folder}/reducer.json")
    ...     load(f"{folder}/reducer.json") == load("2kh")
    True
    """
    from gearnet.files.rewriting import rewritten

    syntax = syntaxes.SUFFIXES[output.suffix_of(path, syntaxes.SUFFIXES)]
    train = as_train(train)
    text, remark = rewritten(train, syntax)
    if train._original and train._original.syntax == syntax:
        output.write(path, encodings.encode_like(train._original.data, text))
    else:
        output.write(path, text)
    if remark:
        warnings.warn(f"{path}: {remark}", stacklevel=2)
