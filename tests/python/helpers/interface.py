"""What programs may rely on. `python interface.py` prints it, as released/interface.json was made."""

import json
import re

from prevalence.cli.parser import parser
from prevalence.errors import Exit
from prevalence.project import PROJECT_DIR, shipped_studies
from prevalence.study.schema import study_schema


def study_keys():
    schema = study_schema()
    sections = {"Study": schema, **schema["$defs"]}
    return {name: sorted(section.get("properties", [])) for name, section in sections.items()}


def flags():
    [commands] = [action.choices for action in parser()._actions if action.choices]
    return {
        name: sorted(flag for action in command._actions for flag in action.option_strings or [action.dest])
        for name, command in commands.items()
    }


def variables():
    files = [*PROJECT_DIR.glob("*.yml"), *PROJECT_DIR.glob("models/*/*.yml"), *PROJECT_DIR.glob("macros/*/*.sql")]
    return sorted({name for path in files for name in re.findall(r"var\('(\w+)'", path.read_text())})


def interface():
    return {
        "study_keys": study_keys(),
        "flags": flags(),
        "words": {"variables": variables(), "studies": sorted(shipped_studies())},
        "exit_codes": {code.name: code.value for code in Exit},
    }


if __name__ == "__main__":
    parts = (
        f' "{part}": {{\n' + ",\n".join(f'  "{key}": {json.dumps(value)}' for key, value in own.items()) + "\n }"
        for part, own in interface().items()
    )
    print("{\n" + ",\n".join(parts) + "\n}")
