"""The stable models of an LP^MLN program with their weights, as clingo finds them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from math import prod

import clingo

SOFT_RULE = re.compile(r"(?:@log\((?P<chance>[\d.]+)\)|(?P<weight>-?[\d.]+)) (?P<rule>.*)\.")


@dataclass(frozen=True)
class Model:
    atoms: list[clingo.Symbol]
    weight: Decimal


def stable_models(program: str) -> Iterator[Model]:
    """A weight is right up to a factor that depends on the soft rules alone."""
    rules, factors = harden(program)
    complaints: list[str] = []

    def note(code: clingo.MessageCode, message: str) -> None:
        # A value that no law causes is in no head, and that is no fault.
        if code != clingo.MessageCode.AtomUndefined:
            complaints.append(message)

    control = clingo.Control(["--models=0"], logger=note)
    try:
        control.add("base", [], rules)
        control.ground([("base", [])])
    finally:
        if complaints:
            raise ValueError("".join(complaints))
    # Asking clingo about a symbol is slow, so each is looked at once.
    factor_of = {
        atom.symbol: factors[atom.symbol.arguments[0].number]
        for atom in control.symbolic_atoms.by_signature("unsat", 2)
    }
    with control.solve(yield_=True) as models:
        for model in models:
            atoms = list(model.symbols(atoms=True))
            broken = filter(None, map(factor_of.get, atoms))
            yield Model(atoms, prod(broken, start=Decimal(1)))


def harden(program: str) -> tuple[str, list[Decimal]]:
    """Lets a model break each soft rule. It then lacks that rule's weight, and has an `unsat`."""
    lines: list[str] = []
    factors: list[Decimal] = []
    for line in program.splitlines():
        soft = SOFT_RULE.fullmatch(line)
        if soft is None:
            lines.append(line)
            continue
        head, _, body = soft["rule"].partition(" :- ")
        unsat, body = f"unsat({len(factors)}, {head})", body or "#true"
        lines += [f"{unsat} :- {body}, not {head}.", f"{head} :- {body}, not {unsat}."]
        gain = Decimal(soft["chance"]) if soft["chance"] else Decimal(soft["weight"]).exp()
        factors.append(1 / gain)
    return "\n".join(lines), factors
