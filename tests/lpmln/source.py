"""As much of a pBC+ file as it takes to read stable models and to know what a query asks."""

import re
from dataclasses import dataclass

COMMENT = re.compile(r"%[^\n]*|/\*.*?\*/", re.DOTALL)
# A full stop that is neither in a decimal nor in a range.
END = r"(?<!\.)\.(?![.\d])"
QUERY = re.compile(rf":-\s*query\b(.*?){END}", re.DOTALL)
CONSTANTS = re.compile(rf":-\s*constants\b(.*?){END}", re.DOTALL)
ITEM = re.compile(r"(\w+)\s*(?:::(.*))?", re.DOTALL)

ASKING = ("probability", "distribution", "plan", "diagnosis", "history")


@dataclass(frozen=True)
class Query:
    conditions: list[str]
    items: dict[str, str]
    """The other items, by their first word."""

    @property
    def kind(self) -> str:
        return next((word for word in ASKING if word in self.items), "history")


@dataclass(frozen=True)
class Source:
    description: str
    kinds: dict[str, str]
    queries: list[Query]


def read(text: str) -> Source:
    text = COMMENT.sub("", text)
    kinds: dict[str, str] = {}
    for declaration in ";".join(CONSTANTS.findall(text)).split(";"):
        names, _, kind = re.sub(r"\(.*?\)", "", declaration).partition("::")
        kinds |= {name.strip(): kind.split()[0] for name in names.split(",")}
    return Source(QUERY.sub("", text), kinds, [read_query(it) for it in QUERY.findall(text)])


def read_query(text: str) -> Query:
    query = Query([], {})
    for item in map(str.strip, text.split(";")):
        if named := ITEM.fullmatch(item):
            query.items[named[1]] = (named[2] or "").strip()
        else:
            query.conditions.append(item)
    return query
