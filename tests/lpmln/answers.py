"""A query's answer, summed from the weighed stable models of exported programs."""

import os
import re
import subprocess
from collections import defaultdict
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from clingo import Symbol

from models import stable_models
from source import Query, Source

ACTIONS = {"action", "exogenousAction", "attribute"}
CHANGING = {"simpleFluent", "inertialFluent", "abnormalFluent", "sdFluent"}
DRAWN = {"pf", "initpf"}


class Fact(NamedTuple):
    constant: str
    value: str
    kind: str
    step: int


Run = list[Fact]


def surmise(text: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    command = [os.environ["SURMISE_SERVER"], *arguments, "-", "--language", "pbc"]
    return subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=False)


def answer(source: Source, query: Query, horizon: int) -> dict[str, Decimal]:
    """Every row that is possible, whatever the query's `top` and `threshold`."""

    def sums(key: Callable[[Run], str], *more_conditions: str) -> dict[str, Decimal]:
        program = export(source, [*query.conditions, *more_conditions], horizon)
        names = dict(re.findall(r"^% (\w+) stands for (.*)$", program, re.MULTILINE))
        totals: dict[str, Decimal] = defaultdict(Decimal)
        fact = cache(lambda atom: fact_of(atom, source, names))
        for model in stable_models(program):
            totals[key(sorted(filter(None, map(fact, model.atoms))))] += model.weight
        return totals

    def plan(run: Run) -> str:
        return sequence(printed(run, step, ACTIONS) or ["noaction"] for step in range(horizon))

    def diagnosis(run: Run) -> str:
        return sequence(printed(run, step, {"abnormalFluent"}) for step in range(horizon + 1))

    def history(run: Run) -> str:
        return sequence(
            printed(run, step, CHANGING | {"rigid"}) + printed(run, step, ACTIONS) or ["true"]
            for step in range(horizon + 1)
        )

    def values(run: Run) -> str:
        when, _, constants = re.sub(r"\s", "", query.items["distribution"]).partition(":")
        step = horizon if when == "maxstep" else int(when)
        known = {it.constant: it.value for it in run if it.step == step or it.kind == "rigid"}
        found = [known[name] for name in re.findall(r"\w+(?:\(.*?\)+)?", constants)]
        return found[0] if len(found) == 1 else f"({', '.join(found)})"

    if query.kind == "plan":
        tried, reached = sums(plan), sums(plan, query.items["plan"])
        return {actions: weight / tried[actions] for actions, weight in reached.items()}
    if query.kind == "probability":
        goal = query.items["probability"]
        every, met = sums(lambda _: "")[""], sums(lambda _: "", goal)[""]
        rows = {"true": met, "false": every - met}
    else:
        keys = {"diagnosis": diagnosis, "history": history, "distribution": values}
        rows = sums(keys[query.kind])
    total = sum(rows.values())
    return {value: weight / total for value, weight in rows.items() if weight > 0}


def export(source: Source, conditions: list[str], horizon: int) -> str:
    items = "; ".join(["label :: only", f"maxstep :: {horizon}", *conditions])
    text = f"{source.description}\n:- query {items}."
    done = surmise(text, "export", "--to", "lpmln", "--query", "only")
    if done.returncode != 0:
        raise ValueError(done.stderr)
    return done.stdout


def fact_of(atom: Symbol, source: Source, names: dict[str, str]) -> Fact | None:
    """`names` has the original of each name that the export has changed."""

    def original(symbol: Symbol) -> str:
        return re.sub(r"\w+", lambda word: names.get(word[0], word[0]), str(symbol))

    name = names.get(atom.name, atom.name)
    kind = source.kinds.get(name)
    if kind is None or kind in DRAWN:
        return None
    arguments = [original(it) for it in atom.arguments]
    kind, step = (kind, int(arguments.pop())) if kind in ACTIONS | CHANGING else ("rigid", 0)
    value = arguments.pop()
    return Fact(f"{name}({','.join(arguments)})" if arguments else name, value, kind, step)


def printed(run: Run, step: int, kinds: set[str]) -> list[str]:
    return [
        it.constant if it.value == "true" else f"{it.constant}={it.value}"
        for it in run
        if it.step == step and it.kind in kinds and it.value not in ("false", "none")
    ]


def sequence(steps: Iterable[list[str]]) -> str:
    texts = [f"{step}: {' & '.join(parts)}" for step, parts in enumerate(steps) if parts]
    return "; ".join(texts) or "none"
