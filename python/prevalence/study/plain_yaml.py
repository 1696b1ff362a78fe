"""YAML without its surprises: `no`, `20_34` and `007` stay text, and a repeated key is an error."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import yaml

from prevalence.errors import InputError
from prevalence.study import limits

_SCALARS = {
    "null": r"(?:~|null|)$",
    "bool": r"(?:true|false|True|False)$",
    "int": r"-?(?:0|[1-9]\d*)$",
    "float": r"-?(?:\d*\.\d+(?:[eE][-+]?\d+)?|\d+[eE][-+]?\d+)$",
    "merge": r"<<$",
}


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers = {  # noqa: RUF012 - PyYAML's own class attribute
        None: [(f"tag:yaml.org,2002:{tag}", re.compile(pattern)) for tag, pattern in _SCALARS.items()]
    }

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node = super().compose_mapping_node(anchor)
        seen = set()
        for key, _ in node.value:
            if not isinstance(key, yaml.ScalarNode) or key.value in seen:
                raise yaml.MarkedYAMLError(problem="this key is repeated", problem_mark=key.start_mark)
            seen.add(key.value)
            if key.value != "<<":
                key.tag = "tag:yaml.org,2002:str"
        return node


def read_mapping(path: Path) -> dict[str, Any]:
    try:
        limits.refuse_above(limits.STUDY_BYTES, path.stat().st_size, f"{path} has", "bytes", "Is it a study?")
        content = yaml.load(path.read_bytes(), _Loader)
    except RecursionError:
        raise InputError(f"{path} is nested too deeply. Is it a study?") from None
    except yaml.MarkedYAMLError as error:
        line = f" line {error.problem_mark.line + 1}:" if error.problem_mark else ""
        raise InputError(
            f"{path}:{line} {error.problem}. Check the indentation, and quote text that holds a colon."
        ) from None
    except (yaml.YAMLError, OSError) as error:
        raise InputError(f"{path} cannot be read ({error}). Save it as UTF-8 text.") from None
    if not isinstance(content, dict):
        raise InputError(f'{path} holds no settings. It needs "inputs", "factors" and "conditions".')
    values = sum(1 for _ in islice(_values(content), limits.STUDY_VALUES + 1))
    limits.refuse_above(limits.STUDY_VALUES, values, f"{path} expands to", "values", "Use fewer aliases.")
    return content


def _values(content: Any) -> Iterator[Any]:
    """Every value, as often as aliases repeat it."""
    waiting = [content]
    while waiting:
        yield (value := waiting.pop())
        waiting += value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
