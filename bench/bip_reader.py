"""Reads a model of any format, through the plain .bip that `biperp convert` writes."""

import re
import subprocess
import tempfile
from pathlib import Path

from bilevel import Level, Model, Row, Sum, Variable

NAME = r'"[^"]*"|[^\W\d][\w.]*(?:\[[^\]]*\])*'
TOKEN = re.compile(rf"dual\((?:{NAME})\)|{NAME}|[\d.]+(?:e[-+]?\d+)?|[<>]=|\S")
RELATIONS = ("<=", ">=", "=")


class UnsupportedError(Exception):
    """The model has more than variables, rows and objectives at two levels."""


def sum_from(tokens: list[str]) -> Sum:
    terms: Sum = {}
    factors: list[str] = []
    coefficient, is_open, previous = 1.0, False, ""
    for token in [*tokens, "+"]:
        if token in ("+", "-"):
            if is_open:
                terms[tuple(factors)] = terms.get(tuple(factors), 0) + coefficient
            coefficient, factors, is_open = float(f"{token}1"), [], False
        elif previous == "^" and token == "2":
            factors.append(factors[-1])
        elif token[0] in ".0123456789" or token == "inf":
            coefficient, is_open = coefficient * float(token), True
        elif token not in ("*", "^"):
            factors, is_open = [*factors, token], True
        previous = token
    return {factors: coefficient for factors, coefficient in terms.items() if coefficient != 0}


def row_from(tokens: list[str]) -> Row:
    """The forms are `sum <= number`, the same with `>=` or `=`, and `number <= sum <= number`."""
    places = [k for k, token in enumerate(tokens) if token in RELATIONS]
    if not places:
        raise UnsupportedError(" ".join(tokens))
    first, last = places[0], places[-1]
    side = float("".join(tokens[last + 1 :]))
    if first < last:
        return Row(sum_from(tokens[first + 1 : last]), float("".join(tokens[:first])), side)
    terms = sum_from(tokens[:last])
    return {"<=": Row(terms, upper=side), ">=": Row(terms, lower=side), "=": Row(terms, side, side)}[
        tokens[last]
    ]


def variable_from(tokens: list[str]) -> Variable:
    """Takes what follows the name."""
    is_integer = tokens[:1] == ["integer"]
    tokens = tokens[is_integer:]
    if tokens[:1] == ["in"]:
        lower, upper = map(float, "".join(tokens[1:]).strip("[]").split(","))
        return Variable(lower, upper, is_integer)
    bounds = row_from(tokens) if tokens else Row({})
    return Variable(bounds.lower, bounds.upper, is_integer)


def model_from(text: str) -> Model:
    model = Model(leader=Level())
    levels = [model.leader, model.follower]
    for statement in text.replace("\n    ", " ").splitlines():
        if not statement.startswith(" "):
            if not levels:
                raise UnsupportedError(statement)
            level = levels.pop(0)
            continue
        tokens = TOKEN.findall(statement)
        if "complements" in tokens:
            raise UnsupportedError(statement)
        if tokens[0] == "var":
            level.variables[tokens[1]] = variable_from(tokens[2:])
        elif tokens[0] in ("minimize", "maximize"):
            level.objective, level.maximizes = sum_from(tokens[1:]), tokens[0] == "maximize"
        elif tokens[1] == ":":
            level.rows[tokens[0]] = row_from(tokens[2:])
        else:
            level.rows[f"#{len(level.rows)}"] = row_from(tokens)
    return model


def read_model(program: Path, file: Path) -> Model:
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, "model.bip")
        done = subprocess.run([program, "convert", file, plain], capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise SystemExit(done.stderr)
        return model_from(plain.read_text("utf-8"))
