"""The style sheet of the page. It also drives the filter, so the page needs no script."""

from ising_exact.verifier.engine.results import Verdict

# Light and dark. A verdict is always written out too, so colour alone carries nothing.
_COLOURS = {
    Verdict.PROVED: ("#00654a", "#5fd3ae"),
    Verdict.PROVED_TO_SIZE: ("#005a8e", "#7cc4f2"),
    Verdict.CHECKED: ("#6b4f9e", "#c3a9f2"),
    Verdict.MISPRINT: ("#a04500", "#ffb066"),
    Verdict.DEFINITION: ("#5c6370", "#a9b0bc"),
    Verdict.UNDECIDED: ("#a1246b", "#f59ccd"),
    Verdict.FAILED: ("#b3131b", "#ff8f8f"),
}

_LAYOUT = """
:root { color-scheme: light dark; --paper: #fff; --ink: #1c1f24; --faint: #565d69;
  --rule: #d9dce1; --tint: #f5f6f8; }
@media (prefers-color-scheme: dark) {
  :root { --paper: #15171b; --ink: #e6e8eb; --faint: #a9b0bc; --rule: #363b44; --tint: #1e2127; } }
* { box-sizing: border-box; }
body { max-width: 62rem; margin: 0 auto; padding: 1rem 1rem 4rem; background: var(--paper);
  color: var(--ink); font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: break-word; }
h1 { margin: 1rem 0 .25rem; font-size: 1.8rem; line-height: 1.2; }
h2 { margin: 2.5rem 0 .5rem; border-bottom: 2px solid var(--ink); }
h3 { margin: 1.75rem 0 .5rem; }
h4 { margin: 0; font-size: 1rem; }
a { color: inherit; }
sub, sup { line-height: 0; }
nav a { margin-right: 1rem; white-space: nowrap; }
.outcome { font-size: 1.15rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; font-size: .92rem; }
th, td { padding: .3rem .8rem .3rem 0; border-bottom: 1px solid var(--rule); text-align: left;
  vertical-align: top; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.badge { color: var(--verdict); font-weight: 600; white-space: nowrap; }
.map { display: flex; flex-wrap: wrap; gap: .2rem; margin: .5rem 0; font-size: .8rem; }
.map a { padding: 0 .3rem; border: 1px solid var(--verdict); border-radius: .2rem;
  color: var(--verdict); text-decoration: none; }
.map .misprint, .map .failed, .map .undecided { background: var(--verdict); color: var(--paper); }
article { margin: .6rem 0; padding: .5rem .8rem; border-left: 4px solid var(--verdict);
  background: var(--tint); scroll-margin-top: 5rem; break-inside: avoid; }
article header { display: flex; flex-wrap: wrap; gap: 0 1rem; justify-content: space-between; }
article p { margin: .25rem 0; }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", "DejaVu Math TeX Gyre",
  math; font-size: 1.1rem; }
/* Chromium does not ask the font for its script forms, without which a prime is a speck. */
:is(msup, msub, msubsup) > :not(:first-child) { font-feature-settings: "ssty"; }
.formula { padding: .3rem 0; overflow-x: auto; overflow-y: hidden; }
.formula math { display: inline math; math-style: normal; margin: .3rem 0; }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .1rem .8rem;
  align-items: baseline; margin: .25rem 0; font-size: .88rem; }
dt { color: var(--faint); }
dd { margin: 0; overflow-wrap: anywhere; }
.condition { padding: 0 .35rem; border: 1px dashed var(--verdict); border-radius: .2rem;
  font-size: .85rem; white-space: nowrap; }
.pairs td:first-child { white-space: nowrap; }
.pairs td:last-child { width: 100%; }
.counts th { vertical-align: bottom; }
.foundation { --verdict: var(--faint); }
.aside { color: var(--faint); font-size: .88rem; }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 26rem), 1fr));
  gap: 1.5rem; }
figure { max-width: 34rem; margin: 0; font-size: .88rem; break-inside: avoid; }
summary { cursor: pointer; }
.steps { margin: .25rem 0; padding-left: 2rem; }
.steps > li { padding: .2rem 0; border-top: 1px solid var(--rule); }
.hypotheses { padding-left: .8rem; border-left: 2px solid var(--rule); }
#claims > input { position: fixed; top: 0; opacity: 0; }
.filter { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: .3rem;
  padding: .5rem 0; background: var(--paper); }
.filter label { padding: .15rem .7rem; border: 1px solid var(--verdict, var(--ink));
  border-radius: 1rem; color: var(--verdict, var(--ink)); font-size: .9rem; cursor: pointer; }
@media (max-width: 40rem) {
  math { font-size: .95rem; }
  .pairs tr, .routes tr { display: grid; padding: .3rem 0; border-bottom: 1px solid var(--rule); }
  .pairs td, .routes td { padding: 0; border: 0; }
  .pairs tr:first-child, .routes tr:first-child { display: none; }
  .routes tr { grid-template-columns: 3.5rem minmax(0, 1fr); }
  .routes td + td { grid-column: 2; }
  .counts { font-size: .75rem; }
  .counts th, .counts td { padding-right: .3rem; }
  .counts th { font-weight: 400; }
  .counts .badge { white-space: normal; }
  article { padding: .5rem; scroll-margin-top: 7rem; }
  .filter label { padding: .15rem .5rem; font-size: .8rem; }
  .misprint dl, dl:has(details) { grid-template-columns: minmax(0, 1fr); } }
@media print { .filter, nav { display: none; } math { font-size: .8rem; } }
"""


def style_sheet() -> str:
    """The layout, the colours of the verdicts, and the rules of the filter."""
    rules = [_LAYOUT]
    for verdict, (light, dark) in _COLOURS.items():
        rules += [
            f".{verdict} {{ --verdict: {light}; }}",
            f"@media (prefers-color-scheme: dark) {{ .{verdict} {{ --verdict: {dark}; }} }}",
        ]
    for choice in (*Verdict, "conditional"):
        chosen = f"#show-{choice}:checked"
        rules.append(
            f"{chosen} ~ section:not(.has-{choice}), {chosen} ~ section article:not(.{choice})"
            " { display: none; }"
        )
    for choice in ("all", *Verdict, "conditional"):
        button = f"~ .filter [for=show-{choice}]"
        rules += [
            f"#show-{choice}:checked {button}"
            " { background: var(--verdict, var(--ink)); color: var(--paper); }",
            f"#show-{choice}:focus-visible {button} {{ outline: 2px solid var(--ink); }}",
        ]
    return "\n".join(rules)
