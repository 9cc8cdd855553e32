"""A result for people: as text, and as HTML for a notebook."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ._result import Block, Result

# The largest block whose zeros are listed, and the most values that any block lists.
_FULL_BLOCK, _LONGEST_LIST = 12, 40

_MEANINGS = {
    "infeasible": "no decision holds against every move of the adversary",
    "adversary_infeasible": "you can leave the adversary without a legal move",
    "unbounded": "your decisions can improve the objective without limit",
    "stopped": "the run ended before the value was proven",
}


class _Section(NamedTuple):
    title: str
    lines: list[tuple[str, str]]
    note: str = ""


def text(result: Result) -> str:
    paragraphs = ["\n".join(f"{label + ':':<11} {value}" for label, value in _verdict(result))]
    for title, lines, note in _sections(result):
        width = max((len(name) for name, _ in lines), default=0)
        body = [f"  {name:<{width}} = {value}" for name, value in lines] + [f"  ({note})"] * bool(note)
        paragraphs.append("\n".join([title + ":", *body]))
    return "\n\n".join(paragraphs)


def html(result: Result) -> str:
    def wide(tag: str, content: str) -> str:
        return f'<tr><{tag} colspan="2" style="text-align:left">{escape(content)}</{tag}></tr>'

    def pairs(lines: list[tuple[str, str]]) -> list[str]:
        return [f'<tr><td style="text-align:left">{escape(name)}</td><td>{escape(value)}</td></tr>'
                for name, value in lines]

    rows = pairs(_verdict(result))
    for title, lines, note in _sections(result):
        rows += [wide("th", title), *pairs(lines)] + [wide("td", f"({note})")] * bool(note)
    # Notebooks would take two dollar signs in names for a formula.
    return '<table class="tex2jax_ignore mathjax_ignore">' + "".join(rows) + "</table>"


def _verdict(result: Result) -> list[tuple[str, str]]:
    meaning = _MEANINGS.get(result.status)
    lines = [("Status", f"{result.status} ({meaning})" if meaning else str(result.status))]
    if result.status in ("optimal", "stopped"):
        gap = "none proven" if result.gap is None else f"{100 * result.gap:.3g}%"
        lines += [("Objective", _number(result.objective)), ("Bound", _number(result.bound)), ("Gap", gap)]
    if result.conflict:
        more = len(result.conflict) - _LONGEST_LIST
        rows = ", ".join(result.conflict[:_LONGEST_LIST]) + (f" and {more} more" if more > 0 else "")
        owner = "your" if result.status == "infeasible" else "the adversary's"
        lines.append(("Conflict", f"{rows} ({owner} rows that have no solution in this play)"))
    return lines


def _sections(result: Result) -> list[_Section]:
    sections = [_listing(f"{_title(result, block)} (block {block.number})", block.values) for block in result.play]
    if result.worst_found:
        title = f"Worst case found, not proven to be the worst (block {len(result.play) + 1})"
        sections.append(_listing(title, result.worst_found))
    return sections


def _title(result: Result, block: Block) -> str:
    if block.given:
        return "Observed" if block.adversary else "Already decided"
    if block.adversary:
        return "Worst case"
    if result.status == "infeasible":
        return "A move that loses, as all do"
    if block.number == 1:
        return "First-stage decision"
    return "Next decision" if result.play[block.number - 2].given else "Reply"


def _listing(title: str, values: dict[str, float]) -> _Section:
    listed = [(name, value) for name, value in values.items() if value != 0 or len(values) <= _FULL_BLOCK]
    counts = [(len(listed) - _LONGEST_LIST, "more that are not 0"), (len(values) - len(listed), "at 0")]
    note = ", and ".join(f"{count} {what}" for count, what in counts if count > 0)
    return _Section(title, [(name, _number(value)) for name, value in listed[:_LONGEST_LIST]], note)


def _number(value: float | None) -> str:
    """Twelve digits hide the rounding errors of an LP."""
    if value is None:
        return "none proven"
    return str(value) if isinstance(value, int) else f"{value:.12g}"
