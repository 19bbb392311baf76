import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

import reliability
from portal.problem_files import read_problem_file

OPTIONS = ("seed", "target_cov", "max_evaluations", "time_limit")
SHOWN_VARIABLES = 20


class Command(BaseCommand):
    help = "Find the probability of failure of a limit state in a JSON file. Needs no database."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--method",
            type=lambda name: name.lower().replace("_", "-"),
            choices=reliability.METHODS,
            default="auto",
            help="default auto, which checks itself",
        )
        parser.add_argument("--json", dest="as_json", action="store_true", help="print JSON")
        parser.add_argument("--seed", type=int, help="for sampling; default 0")
        parser.add_argument(
            "--target-cov", type=float, help="the relative standard error to reach; default 0.02"
        )
        parser.add_argument(
            "--max-evaluations", type=float, help="default: a few seconds' worth of work"
        )
        parser.add_argument("--time-limit", type=float, help="in seconds; default none")

    def handle(self, *, file: Path, method: str, as_json: bool, **options: Any) -> None:
        given = {name: options[name] for name in OPTIONS if options[name] is not None}
        try:
            with file.open("rb") as stream:
                problem = read_problem_file(stream)
            result = reliability.solve(problem, method, **given)
        except OSError as error:
            raise CommandError(f"{file} cannot be read: {error.strerror}.") from error
        except reliability.InputError as error:
            raise CommandError(
                f"{file}: {error}{'' if str(error).endswith('?') else '.'}"
            ) from error
        if as_json:
            self.stdout.write(json.dumps(result.as_dict(), indent=2, allow_nan=False))
        else:
            self.stdout.write("\n".join([*_summary(result), *_steps(result), *_point(result)]))


def _summary(result: reliability.Result) -> list[str]:
    def written(value: float | None, form: str) -> str:
        return "none" if value is None else format(value, form)

    fields = {
        "status": result.status,
        "method": result.method,
        "pf": written(result.pf, ".4g"),
        "beta": written(result.beta, "z.4f"),
        "cov": written(result.cov, ".2g"),
    }
    if result.interval:
        fields["interval"] = "{:.4g} to {:.4g}, with 95 % confidence".format(*result.interval)
    if result.seed is not None:
        fields["seed"] = str(result.seed)
    fields["evaluations"] = str(result.evaluations)
    fields["warnings"] = f"\n{'':13}".join(result.warnings) or "none"
    return [f"{name:13}{value}" for name, value in fields.items()]


def _steps(result: reliability.Result) -> list[str]:
    if not result.steps:
        return []
    return ["", "What was done", *(f"  {step}" for step in result.steps)]


def _point(result: reliability.Result) -> list[str]:
    if not result.design_points:
        return []
    point = result.design_points[0]
    names = sorted(point.alpha, key=lambda name: -round(abs(point.alpha[name]), 3))
    shown, width = names[:SHOWN_VARIABLES], max(map(len, names))
    lines = [
        f"  {n:{width}}  {point.values[n]:12.6g}   alpha {point.alpha[n]:z6.3f}" for n in shown
    ]
    if len(names) > len(shown):
        lines.append(f"  and {len(names) - len(shown)} more, which --json gives")
    return ["", "Nearest design point", *lines]
