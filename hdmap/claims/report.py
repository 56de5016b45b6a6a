"""The verdicts as one table, and as a summary of three lines."""

from collections.abc import Mapping
from dataclasses import dataclass
from html import escape

from hdmap.claims.verdicts import Claim, Finding, Verdict
from hdmap.core.display import Markup, Table, table
from hdmap.explorers.html import symbols

_MARKS = dict(zip(Verdict, "●◐✕?", strict=True))


@dataclass(frozen=True, repr=False)
class Report:
    """The outcome of :func:`check`. It shows as a table."""

    _findings: tuple[tuple[Claim, Finding], ...]
    _times: Mapping[str, str]

    @property
    def verdicts(self) -> dict[str, Verdict]:
        """The verdict on each claim, by its name."""
        return {claim.name: finding.verdict for claim, finding in self._findings}

    def summary(self) -> str:
        """Three lines of Markdown: what replicates, what does so in part, and the rest."""
        verdicts = self.verdicts

        def named(verdict: Verdict) -> str:
            names = "; ".join(name for name in verdicts if verdicts[name] == verdict)
            return f"**{verdict.capitalize()}:** {names or 'nothing'}."

        count = sum(verdict == Verdict.REPLICATES for verdict in verdicts.values())
        return (
            f"- **Replicates:** {count} of the {len(verdicts)} claims that we list.\n"
            f"- {named(Verdict.IN_PART)}\n"
            f"- {named(Verdict.DIFFERS)} {named(Verdict.UNCHECKABLE)}"
        )

    def _table(self, html: bool) -> Table:
        rows: list[list[str]] = []
        for claim, finding in self._findings:
            name, verdict = claim.name[0].upper() + claim.name[1:], finding.verdict
            ours = f"{finding.ours} {self._times.get(claim.name, '')}".strip()
            row = [name, claim.says, ours, claim.tolerance, verdict]
            if html:
                link = f'<a class="hdmap-link" href="{claim.link}">{escape(name)}</a>'
                mark = f'<span aria-hidden="true">{_MARKS[verdict]}</span>&nbsp;'
                shown = f'<strong class="hdmap-{verdict.name.lower()}">{mark}{verdict}</strong>'
                row = [Markup(cell) for cell in (link, *map(symbols, row[1:4]), shown)]
            rows.append(row)
        return table(("Claim", "The paper says", "We get", "Tolerance", "Verdict"), rows)

    def _repr_html_(self) -> str:
        return f'<div class="hdmap-claims">{self._table(html=True)._repr_html_()}</div>'

    def __repr__(self) -> str:
        return repr(self._table(html=False))
