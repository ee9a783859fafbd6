"""The HTML with which a notebook shows a result."""
import base64
from collections.abc import Sequence
from html import escape
from typing import Any

from . import _figure
from ._rows import Rows, row_count, subset

# A power study often has two dozen rates, and all of them should be seen.
_MOST_ROWS = 30


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "" if value != value else f"{value:.0f}" if 1e4 <= abs(value) < 1e15 else f"{value:.4g}"
    return escape(str(value))


def _table(rows: Rows) -> str:
    count = row_count(rows)
    if count == 0:
        return ""
    cells = {name: [_cell(value) for value in values.tolist()]
             for name, values in subset(rows, slice(_MOST_ROWS)).items()}
    cells = {name: column for name, column in cells.items() if any(column)}
    head = "".join(f"<th>{escape(name)}</th>" for name in cells)
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in zip(*cells.values()))
    note = f"<p>These are the first {_MOST_ROWS} of {count:,} rows.</p>" if count > _MOST_ROWS else ""
    return f'<table class="dataframe"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{note}'


def _picture(panels: Sequence[_figure.Panel]) -> str:
    if not panels:
        return ""
    shown = panels[:_figure.MOST_PANELS]
    try:
        encoded = base64.b64encode(_figure.as_png(shown)).decode()
    except ImportError:
        return ""
    titles = "; ".join(", ".join(panel.title.strip().splitlines()) for panel in shown)
    note = f"<p>These are the first {len(shown)} of {len(panels):,} panels. The method plot can choose others.</p>"
    return (f'<img src="data:image/png;base64,{encoded}" alt="{escape(titles)}" style="max-width: 100%">'
            f"{note if len(shown) < len(panels) else ''}")


def page(rows: Rows, untested: Rows, panels: Sequence[_figure.Panel], findings: str = "") -> str:
    parts = [_table(rows) or "<p>The result has no rows.</p>", _picture(panels)]
    if row_count(untested) > 0:
        parts.append(f"<p>These tests could not be made:</p>{_table(untested)}")
    if findings:
        # Jupyter's own style would wrap the lines and use a proportional font, which breaks the tables in this text.
        style = "font-family: monospace; white-space: pre; max-height: 30em; overflow: auto"
        parts.append(f'<pre style="{style}">{escape(findings)}</pre>')
    # These classes keep MathJax, in its versions 2 and 3, from reading names with dollar signs as formulas.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
