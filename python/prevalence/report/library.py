"""The charting library that the report carries inside it."""

import subprocess
import sys
from importlib.metadata import version
from pathlib import Path


def chart_library() -> str:
    """Vega, Vega-Lite and Vega-Embed as one script. Bundling takes seconds, so it runs beside the rest of a build."""
    program = "import sys, vl_convert; sys.stdout.buffer.write(vl_convert.javascript_bundle().encode())"
    return subprocess.run([sys.executable, "-P", "-c", program], capture_output=True, check=True).stdout.decode()


def chart_library_kept_in(folder: Path) -> str:
    """Bundled once for each version of the bundler."""
    path = folder / f"charts-{version('vl-convert-python')}.js"
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        path.with_suffix(".part").write_bytes(chart_library().encode())
        path.with_suffix(".part").replace(path)
    return path.read_bytes().decode()
