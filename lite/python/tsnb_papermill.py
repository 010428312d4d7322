"""Teaches papermill to read and write parameters in TypeScript.

papermill has no entry point for translators, but it imports the modules that offer it an engine.
"""

from __future__ import annotations

import contextlib
import datetime
import json
import re
import sys
from typing import ClassVar

from papermill.engines import NBClientEngine
from papermill.models import Parameter
from papermill.translators import Translator, papermill_translators
from tsnb_declarations import Declaration, declarations_in, is_name

__all__ = ["NBClientEngine"]

MAX_SAFE_INTEGER = 2**53 - 1
STRING = r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`"""
ISO_DATE = r"\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-]\d\d:\d\d)?)?"
LITERAL_TYPES = {
    "bigint": r"-?\d\w*n",
    "number": r"[-+]?(?:0[xob]\w+|\.?\d[\d_.]*(?:e[-+]?\d+)?|Infinity)|NaN",
    "boolean": r"true|false",
    "string": STRING,
    "Date": r"new Date\([^()]*\)",
}
# These say nothing of the values that are meant.
EMPTY = ("", "null", "undefined", "[]", "{}")


class TypeScriptTranslator(Translator):
    # papermill shows the cell of parameters to `inspect` alone, just before it calls `codify`.
    _declared: ClassVar[list[Declaration]] = []

    @classmethod
    def inspect(cls, parameters_cell: dict) -> list[Parameter]:
        cls._declared = declarations_in(parameters_cell["source"])
        return [
            Parameter(each.name, _type_of(each) or "None", each.initializer or "undefined", each.comment)
            for each in cls._declared
            if not each.is_type
        ]

    @classmethod
    def codify(cls, parameters: dict, comment: str = "Parameters") -> str:
        declared, cls._declared = cls._declared, []
        variables = {each.name: each for each in declared if not each.is_type}
        aliases = {each.name: each.initializer for each in declared if each.is_type}
        lines = [cls.comment(comment)]
        # In the cell's order, since one default may use another.
        for name in [name for name in {**variables, **parameters} if name in parameters]:
            variable = variables.get(name)
            type_text = _type_of(variable) if variable else ""
            value = _source_for(name, parameters[name], _kinds_of(variable, aliases) if variable else set())
            if type_text:
                lines.append(f"let {name}: {type_text} = {value};")
            elif variable and variable.initializer not in EMPTY and not variable.initializer.endswith(" const"):
                # Only the compiler knows this type, and it takes it from the default.
                lines += [cls.assign(name, variable.initializer), f"{name} = {value};"]
            else:
                lines.append(cls.assign(name, value))
        return "\n".join(lines) + "\n"

    @classmethod
    def translate(cls, val: object) -> str:
        return _spell(val, set())

    @classmethod
    def comment(cls, cmt_str: str) -> str:
        return f"// {cmt_str}".strip()

    @classmethod
    def assign(cls, name: str, str_val: str) -> str:
        if not is_name(name):
            raise ValueError(f"{name!r} is no variable's name")
        # A constant would have the type of its one value.
        return f"let {name} = {str_val};"


def _literal_type(text: str) -> str:
    return next((name for name, form in LITERAL_TYPES.items() if re.fullmatch(form, text)), "")


def _type_of(variable: Declaration) -> str:
    return variable.annotation or variable.assertion or _literal_type(variable.initializer)


def _kinds_of(variable: Declaration, aliases: dict[str, str]) -> set[str]:
    """The names in a variable's type, such as `number` and `null`. Where it is an array or object, also `object`."""
    text = _type_of(variable) or re.sub(r"\b\d\w*", lambda number: _literal_type(number[0]), variable.initializer)
    for _ in aliases:
        text = re.sub(r"[\w$]+", lambda word: aliases.get(word[0], word[0]), text)
    text = re.sub(STRING, "string", text)
    kinds = {*re.findall(r"[\w$]+", text), _literal_type(variable.initializer)}
    return kinds | {"object"} if re.search(r"[\[{<]", text) or (not _type_of(variable) and "(" in text) else kinds


def _source_for(name: str, value: object, kinds: set[str]) -> str:
    """papermill guesses a value's type from its look. The variable's type knows better."""
    is_text = "string" in kinds and "object" not in kinds
    if isinstance(value, str):
        if "Date" in kinds and not is_text and re.fullmatch(ISO_DATE, value):
            # It fails for the 30th of February, of which JavaScript would make a day in March.
            datetime.date.fromisoformat(value[:10])
            return f"new Date({json.dumps(value)})"
        if value in ("true", "false") and (not is_text or "boolean" in kinds):
            return value
        meant = {"object"} if value[:1] in "[{" else {"null"} if value == "null" else {"number", "bigint"}
        if kinds & meant and not is_text and not value.startswith('"'):
            with contextlib.suppress(ValueError):
                value = json.loads(value)
    elif is_text and not isinstance(value, (list, dict)) and not kinds & _kinds_for(value):
        value = _as_typed(name, value)
    is_unsafe = type(value) is int and abs(value) > MAX_SAFE_INTEGER
    if is_unsafe and "number" in kinds and "bigint" not in kinds:
        raise ValueError(f"{name} is a number, which cannot hold {value} exactly. Declare it as a bigint or a string")
    return "undefined" if value is None and "undefined" in kinds and "null" not in kinds else _spell(value, kinds)


def _kinds_for(value: object) -> set[str]:
    if value is None:
        return {"null", "undefined"}
    if isinstance(value, datetime.date):
        return {"Date"}
    return {"boolean"} if isinstance(value, bool) else {"number", "bigint"}


def _as_typed(name: str, value: object) -> object:
    """The text that was given for a value, since papermill has made 1234 of `-p zip 01234`."""
    given = [
        sys.argv[at + 2]
        for at in range(len(sys.argv) - 2)
        if sys.argv[at] in ("-p", "--parameters") and sys.argv[at + 1] == name
    ]
    return given[-1] if given else value if value is None else str(value)


def _spell(value: object, kinds: set[str]) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_spell_key(key)}: {_spell(each, kinds)}" for key, each in value.items()) + "}"
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(_spell(each, kinds) for each in value) + "]"
    if type(value) is int and (abs(value) > MAX_SAFE_INTEGER or ("bigint" in kinds and "number" not in kinds)):
        return f"{value}n"
    if isinstance(value, datetime.date) and "Date" in kinds:
        return f"new Date({json.dumps(value.isoformat())})"
    return json.dumps(value, default=str)


def _spell_key(key: object) -> str:
    text = json.dumps(key) if key is None or isinstance(key, bool) else str(key)
    # In a literal, a plain __proto__ key would set the prototype.
    return '["__proto__"]' if text == "__proto__" else json.dumps(text)


papermill_translators.register("typescript", TypeScriptTranslator)
