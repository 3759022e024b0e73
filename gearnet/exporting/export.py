"""`export`."""

import os
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Unpack

from gearnet.errors import InputError, listed
from gearnet.exporting.formats import FORMATS, Format, require_libraries
from gearnet.exporting.product import ExportRequest
from gearnet.exporting.result import Export
from gearnet.files import output as files
from gearnet.frozen import FrozenDict
from gearnet.machine.parts.settings import Settings
from gearnet.model.case import Amount
from gearnet.quantities import values
from gearnet.train.options import Options, resolve_options, verb
from gearnet.train.storage import TrainSource, as_train

_LONGEST = 1e6  # mm


@verb
def export(
    train: TrainSource,
    path: files.PathLike,
    *,
    force: bool = False,
    separate: bool = False,
    side_by_side: bool = False,
    loose: bool = False,
    kerf: Amount | None = None,
    clearance: Amount | None = None,
    rack_length: Amount | None = None,
    **options: Unpack[Options],
) -> Export:
    """Write the train as parts to cut or print, or as a model for a simulator.

    Parameters
    ----------
    train
        A train, the path of a train file, or the name of a bundled example.
    path
        The file to write. Its suffix chooses the format: `.dxf`, `.stl` or `.3mf`, which need the
        extra `cad`; `.mjcf` or `.xml` for MuJoCo; `.urdf`; or `.mo` for Modelica.
    force
        Write the parts even if the train fails `check`.
    separate
        Lay each part on its larger end face, for printing. For STL, each part gets its own file,
        named after `path` and the part. For 3MF, they lie side by side in one file.
    side_by_side
        For DXF: lay the parts out next to each other, and not assembled.
    loose
        For STL and 3MF: do not join the gears and plates of a link, except on a planet.
    kerf
        For DXF: the width of the cut in mm. Each outline moves away from its part by half of it.
    clearance
        The radial gap in mm between a pin and its bore. By default, 0.1 mm or 0.1 module,
        whichever is less.
    rack_length
        The least length of each rack in mm. By default, one turn of its pinion.
    case, input, output, hold, engage, speeds, torques, powers, teeth, ratios, battery
        How the train is run, as for `solve`.

    Returns
    -------
    Export
        The files that were written, their parts, and what was left out.

    Examples
    --------
    >>> import gearnet, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     written = gearnet.export("2kh", pathlib.Path(folder, "reducer.urdf"))
    >>> [part.name for part in written.parts]
    ['sun', 'carrier', 'planet', 'planet_2', 'planet_3', 'ring']
    """
    settings = Settings(
        force=force,
        separate=separate,
        side_by_side=side_by_side,
        loose=loose,
        kerf=_length("kerf", kerf, 0),
        clearance=_length("clearance", clearance, 0),
        rack_length=_length("rack length", rack_length, 0.001),
    )
    chosen = _format_of(path, settings)
    train, chosen_case = resolve_options(as_train(train), options)
    files.check_target(path, train.path)
    require_libraries(*chosen.libraries)

    target = Path(path)
    product = chosen.write(ExportRequest(train, chosen_case, settings, target.stem))
    contents = {
        target.with_name(stem + target.suffix): data for stem, data in product.files.items()
    }
    _write_all(contents, train.path)
    return Export(
        train=train,
        format=chosen.name,
        files=tuple(contents),
        parts=tuple(product.parts),
        left_out=FrozenDict(product.left_out),
        notes=tuple(dict.fromkeys(product.notes)),
    )


def _length(name: str, given: Amount | None, least: float) -> float | None:
    if given is None:
        return None
    try:
        return float(values.bounded(given, least, _LONGEST, "length"))
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def _format_of(path: files.PathLike, settings: Settings) -> Format:
    """The format that a file's suffix stands for. It must have a use for every given setting."""
    by_suffix = {suffix: each for each in FORMATS for suffix in each.suffixes}
    chosen = by_suffix[files.suffix_of(path, by_suffix)]
    for key, value in asdict(settings).items():
        if value is not None and value is not False and key not in chosen.settings:
            suffixes = [suffix for suffix, each in by_suffix.items() if key in each.settings]
            raise InputError(
                f"--{key.replace('_', '-')} has no meaning in {chosen.name}. Remove it, or write a "
                f"{listed(suffixes, 'or')} file."
            )
    return chosen


def _write_all(contents: Mapping[Path, bytes], protect: Path | None) -> None:
    """Write all the files or none: each goes to a draft first, and then the drafts are renamed."""
    if len(contents) == 1:
        files.write(*next(iter(contents.items())), protect)
        return
    for path in contents:
        files.check_target(path, protect)
    drafts = {path: path.with_name(f".gearnet-{os.urandom(6).hex()}.tmp") for path in contents}
    try:
        for path, draft in drafts.items():
            files.write(draft, contents[path])
        for path, draft in drafts.items():
            draft.expanduser().replace(path.expanduser())
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}.") from None
    finally:
        for draft in drafts.values():
            draft.expanduser().unlink(missing_ok=True)
