"""Teaches papermill to write parameters in TypeScript.

papermill has no entry point for translators, but it imports the modules that offer it an engine.
"""

from __future__ import annotations

import json

from papermill.engines import NBClientEngine
from papermill.translators import Translator, papermill_translators

__all__ = ["NBClientEngine"]


class TypeScriptTranslator(Translator):
    @classmethod
    def translate(cls, val: object) -> str:
        source = json.dumps(val, default=str)
        # In a literal, a plain __proto__ key would set the prototype. Inside a string its quotes are escaped.
        for before in ("{", ", "):
            source = source.replace(before + '"__proto__":', before + '["__proto__"]:')
        return source

    @classmethod
    def comment(cls, cmt_str: str) -> str:
        return f"// {cmt_str}".strip()

    @classmethod
    def assign(cls, name: str, str_val: str) -> str:
        if not name.replace("$", "_").isidentifier():
            raise ValueError(f"{name!r} is no variable's name")
        # A constant would have the type of its one value.
        return f"let {name} = {str_val};"


papermill_translators.register("typescript", TypeScriptTranslator)
