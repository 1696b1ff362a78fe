"""YAML without its surprises: `no`, `20_34` and `007` stay text, and a repeated key is an error."""

import re
from pathlib import Path
from typing import Any

import yaml

from prevalence.errors import InputError
from prevalence.study import limits

_MOST_LETTERS = 10 * limits.STUDY_BYTES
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
        content = _load(path)
    except RecursionError:
        raise InputError(f"{path} is nested too deeply. Is it a study?") from None
    except yaml.MarkedYAMLError as error:
        line = f" line {error.problem_mark.line + 1}:" if error.problem_mark else ""
        raise InputError(
            f"{path}:{line} {error.problem}. Check the indentation, and quote text that holds a colon."
        ) from None
    except (ValueError, LookupError, AttributeError) as error:
        raise InputError(f"{path} has a value that cannot be read ({error!s:.100}). Put it in quotes.") from None
    except (yaml.YAMLError, OSError) as error:
        raise InputError(f"{path} cannot be read ({error}). Save it as UTF-8 text.") from None
    if not isinstance(content, dict):
        raise InputError(f'{path} holds no settings. It needs "inputs", "factors" and "conditions".')
    return content


def _load(path: Path) -> Any:
    """Its size is judged first, since merging aliases is itself what takes the time."""
    loader = _Loader(path.read_bytes())
    if (root := loader.get_single_node()) is None:
        return None
    values, letters = _size_of(root, {})
    limits.refuse_above(limits.STUDY_VALUES, values, f"{path} expands to", "values", "Use fewer aliases.")
    limits.refuse_above(_MOST_LETTERS, letters, f"{path} expands to", "letters", "Use fewer aliases.")
    return loader.construct_document(root)


def _size_of(node: yaml.Node, known: dict[yaml.Node, tuple[int, int]]) -> tuple[int, int]:
    """Its values and their letters, as often as aliases repeat them."""
    if isinstance(node, yaml.ScalarNode):
        return 1, len(node.value)
    if node not in known:
        # What it has if it holds itself.
        known[node] = (limits.STUDY_VALUES, 0)
        pairs = node.value if isinstance(node, yaml.MappingNode) else [(None, one) for one in node.value]
        sizes = [_size_of(value, known) for _, value in pairs]
        keys = sum(len(key.value) for key, _ in pairs if key)
        known[node] = (1 + sum(values for values, _ in sizes), keys + sum(letters for _, letters in sizes))
    return known[node]
