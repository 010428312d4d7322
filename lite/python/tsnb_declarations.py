"""Reads the top-level variables of a TypeScript cell, as far as its tokens tell."""

from __future__ import annotations

import re
from typing import NamedTuple

TOKEN = re.compile(
    r"""(?P<comment>//[^\n]*|/\*.*?\*/|^[ \t]*%[^\n]*)
    |"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`
    |(?<=[=(,:])[ ]*/(?![/*])(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n])+/\w*
    |[\w$]+|=>|[=!]==?|\S""",
    re.DOTALL | re.MULTILINE | re.VERBOSE,
)
KEYWORDS = ("const", "let", "var", "type")
# A line break does not end a statement after one of the first, or before one of the second.
CONTINUED = {*"=:,|&?.<+-*/%", "=>", "==", "===", "!=", "!==", "as", "new", "await", "typeof", "keyof"}
CONTINUING = {*"=:,|&?.>+-*/", "=>", "==", "===", "!=", "!=="}


class Token(NamedTuple):
    text: str
    start: int
    end: int
    starts_line: bool
    comment_above: str


class Declaration(NamedTuple):
    name: str
    annotation: str
    initializer: str
    # The `T` of an initializer that ends in `as T`.
    assertion: str
    comment: str
    is_type: bool


def declarations_in(source: str) -> list[Declaration]:
    """The variables and type aliases, in order. A pattern is passed over."""
    found = []
    for tokens in _statements(source):
        above = tokens[0].comment_above
        tokens = tokens[1:] if tokens[0].text == "export" else tokens
        if len(tokens) < 2 or tokens[0].text not in KEYWORDS:
            continue
        for part in _declarators(tokens[1:]):
            if not is_name(part[0].text):
                continue
            texts = [token.text for token in part]
            equals = texts.index("=") if "=" in texts else len(part)
            asserted = max((at for at in range(equals, len(part)) if texts[at] == "as"), default=len(part))
            beside = re.match(r"[ \t]*[,;]?[ \t]*//(.*)", source[part[-1].end :])
            found.append(
                Declaration(
                    name=texts[0],
                    annotation=_text(source, part[2:equals]) if texts[1:2] == [":"] else "",
                    initializer=_text(source, part[equals + 1 :]),
                    assertion=_text(source, part[asserted + 1 :]) if texts[-1] != "const" else "",
                    comment=beside[1].strip() if beside else part[0].comment_above or above,
                    is_type=tokens[0].text == "type",
                )
            )
    return found


def is_name(text: str) -> bool:
    return text.replace("$", "_").isidentifier()


def _text(source: str, tokens: list[Token]) -> str:
    return source[tokens[0].start : tokens[-1].end].strip() if tokens else ""


def _top_level(source: str) -> list[Token]:
    """The tokens, where a pair of brackets with all that is in it counts as one."""
    tokens: list[Token] = []
    depth, comment = 0, ""
    for match in TOKEN.finditer(source):
        text = match[0].strip()
        starts_line = not tokens or "\n" in source[tokens[-1].end : match.start()]
        if match["comment"]:
            if starts_line and not text.startswith("%"):
                comment = " ".join(line.strip("/* \t") for line in text.splitlines()).strip()
            continue
        if depth > 0:
            tokens[-1] = tokens[-1]._replace(end=match.end())
        else:
            tokens.append(Token(text, match.start(), match.end(), starts_line, comment))
        depth = max(0, depth + (text in ("(", "[", "{")) - (text in (")", "]", "}")))
        comment = ""
    return tokens


def _statements(source: str) -> list[list[Token]]:
    statements: list[list[Token]] = [[]]
    for token in _top_level(source):
        last = statements[-1][-1].text if statements[-1] else ""
        if token.text == ";" or (token.starts_line and last not in CONTINUED and token.text not in CONTINUING):
            statements.append([])
        if token.text != ";":
            statements[-1].append(token)
    return [each for each in statements if each]


def _declarators(tokens: list[Token]) -> list[list[Token]]:
    parts: list[list[Token]] = [[]]
    for at, token in enumerate(tokens):
        # The comma of `new Map<string, number>()` parts nothing.
        after_name = tokens[at + 2].text if at + 2 < len(tokens) else "="
        if token.text == "," and after_name in (":", "="):
            parts.append([])
        else:
            parts[-1].append(token)
    return [each for each in parts if each]
