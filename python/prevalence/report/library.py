"""The charting library and the charts' definitions, which the report carries and no input changes."""

import json
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path


def _bundle() -> str:
    """Vega, Vega-Lite and Vega-Embed as one script. Bundling takes seconds, so it runs beside the rest of a build."""
    program = "import sys, vl_convert; sys.stdout.buffer.write(vl_convert.javascript_bundle().encode())"
    return subprocess.run([sys.executable, "-P", "-c", program], capture_output=True, check=True).stdout.decode()


def chart_library_kept_in(folder: Path) -> str:
    """Bundled once for each version of the bundler."""
    # Altair is slow to import, and nothing else needs it.
    from prevalence.report.charts import chart_specs

    path = folder / f"charts-{version('vl-convert-python')}.js"
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        path.with_suffix(".part").write_bytes(_bundle().encode())
        path.with_suffix(".part").replace(path)
    return f"window.chartSpecs = {json.dumps(chart_specs())};\n{path.read_bytes().decode()}"
