"""A drive as table cells and as JSON, for `shifts` and `ratios` alike."""

from collections.abc import Iterable

from typing_extensions import TypedDict

from gearnet.errors import listed
from gearnet.exact import fraction_text, short_text, to_float
from gearnet.present.page import figure
from gearnet.studies.drive import Drive
from gearnet.studies.ratio_range import RatioRange, RatioSpan


class SpanData(TypedDict):
    """An unbroken stretch of ratios."""

    least: float | None
    """Its lower end; null if it has no limit."""
    most: float | None
    """Its upper end; null if it has no limit."""
    least_exact: str | None
    """Its lower end as a fraction."""
    most_exact: str | None
    """Its upper end as a fraction."""


class RatioRangeData(TypedDict):
    """The ratios that a train reaches with every setting of its unset variators."""

    variators: list[str]
    """The variators that are unset."""
    spans: list[SpanData]
    """The ratios, in rising order."""
    geared_neutral: dict[str, float | None] | None
    """A setting of the variators at which the output stands still, if there is one."""


class DriveData(TypedDict):
    """What an arrangement does, besides giving its ratio."""

    ratio_range: RatioRangeData | None
    """The ratios that unset variators can give; the ratio is then null."""
    travel_per_turn: float | None
    """How far a sliding output moves, in mm, for one turn of the input."""
    locked: list[str]
    """The freewheels that lock, in at least a part of any range."""
    overrunning: list[str]
    """The freewheels that overrun, in at least a part of any range."""
    coasting_ratio: float | None
    """The ratio when the output drives the input; null if it runs free, or has a range."""
    engine_braking: bool | None
    """Whether no freewheel lets the output run free of the input; null if this is no drive."""


def drive_data(drive: Drive) -> DriveData:
    return {
        "ratio_range": range_data(drive.ratio_range),
        "travel_per_turn": to_float(drive.travel_per_turn),
        "locked": list(drive.locked),
        "overrunning": list(drive.overrunning),
        "coasting_ratio": to_float(drive.coasting_ratio),
        "engine_braking": drive.engine_braking,
    }


def range_data(ratio_range: RatioRange | None) -> RatioRangeData | None:
    if ratio_range is None:
        return None
    neutral = None
    if ratio_range.geared_neutral is not None:
        neutral = {name: to_float(ratio) for name, ratio in ratio_range.geared_neutral.items()}
    return {
        "variators": list(ratio_range.variators),
        "spans": [_span_data(span) for span in ratio_range.spans],
        "geared_neutral": neutral,
    }


def _span_data(span: RatioSpan) -> SpanData:
    return {
        "least": to_float(span.least),
        "most": to_float(span.most),
        "least_exact": fraction_text(span.least),
        "most_exact": fraction_text(span.most),
    }


def ratio_cell(drive: Drive, digits: int) -> str:
    """The ratio, or the range of ratios, or nothing."""
    if drive.ratio_range is None:
        return figure(drive.ratio, digits=digits)
    return " or ".join(_span_text(span, digits) for span in drive.ratio_range.spans)


def _span_text(span: RatioSpan, digits: int) -> str:
    least = figure(span.least, digits=digits)
    most = figure(span.most, digits=digits)
    if least and most:
        return least if least == most else f"{least} to {most}"
    if least:
        return f"≥ {least}"
    return f"≤ {most}" if most else "any"


def geared_neutral_cell(drive: Drive) -> str:
    """The setting of the variators at which the output stands still, such as `cvt = 0.5`."""
    if drive.ratio_range is None or drive.ratio_range.geared_neutral is None:
        return ""
    setting = drive.ratio_range.geared_neutral
    return ", ".join(f"{name} = {short_text(ratio)}" for name, ratio in setting.items())


def braking_cell(drive: Drive) -> str:
    """Whether the output can drive the input, and at which ratio if that is another."""
    if drive.engine_braking is None:
        return ""
    if not drive.engine_braking:
        return "no"
    if drive.coasting_ratio in (None, drive.ratio):
        return "yes"
    return f"yes, at {figure(drive.coasting_ratio, digits=5)}"


def range_notes(drives: Iterable[Drive]) -> list[str]:
    """What a range of ratios means, if any drive has one."""
    variators: dict[str, None] = {}
    for drive in drives:
        if drive.ratio_range:
            variators.update(dict.fromkeys(drive.ratio_range.variators))
    if not variators:
        return []
    return [f"A range covers every ratio of {listed(variators)}. Use --set to choose one."]
