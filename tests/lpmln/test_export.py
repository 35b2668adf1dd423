"""Real clingo must get the answers of `surmise run` from what `surmise export` writes."""

import json
import unittest
from decimal import Decimal
from math import isclose
from pathlib import Path

from answers import answer, surmise
from models import stable_models
from source import Query, read

HERE = Path(__file__).parent
PROGRAMS = sorted(HERE.glob("programs/*.pbc"))


class Export(unittest.TestCase):
    def test_the_weighing_gives_what_arithmetic_does(self) -> None:
        models = list(stable_models("@log(3) a.\n@log(2) b :- a.\n"))
        found = {
            "".join(sorted(it.name for it in model.atoms if it.name != "unsat")): model.weight
            for model in models
        }
        # Without `a` the second rule holds, so the weights are 2, 3 and 3 * 2.
        self.assertEqual(found.keys(), {"", "a", "ab"})
        self.assertAlmostEqual(found[""] / found["ab"], Decimal(2) / 6)
        self.assertAlmostEqual(found["a"] / found["ab"], Decimal(3) / 6)

    def test_the_stable_models_give_every_answer(self) -> None:
        self.assertGreater(len(PROGRAMS), 5)
        for path in PROGRAMS:
            with self.subTest(path.name):
                self.compare(path)

    def compare(self, path: Path) -> None:
        text = path.read_text(encoding="utf-8")
        source, done = read(text), surmise(text, "run", "--format", "json")
        answers = json.loads(done.stdout)["answers"]
        self.assertTrue(answers, done.stdout)
        for query, ours in zip(source.queries, answers, strict=True):
            with self.subTest(query=ours["name"]):
                self.assertTrue(ours["complete"])
                horizon = ours["facts"].get("steps")
                if horizon is None:
                    horizon = int(query.items["maxstep"].split("..")[-1])
                rows = {row["value"]: row["probability"] for row in ours["rows"]}
                self.assert_best(rows, answer(source, query, horizon), query)

    def assert_best(self, rows: dict[str, float], every: dict[str, Decimal], query: Query) -> None:
        """Which of several tied rows make the cut is left open."""
        default = {"plan": 1, "history": 1, "diagnosis": 10}.get(query.kind, len(every))
        least = float(query.items.get("threshold", 0)) - 1e-9
        best = sorted((it for it in every.values() if it >= least), reverse=True)
        best = best[: int(query.items.get("top", default))]
        self.assertEqual(len(rows), len(best), f"{rows} against {best}")
        for (value, ours), at_this_place in zip(rows.items(), best, strict=True):
            self.assertIn(value, every)
            for theirs in (every[value], at_this_place):
                self.assertTrue(isclose(ours, theirs, rel_tol=1e-9), f"{value}: {ours}, {theirs}")
