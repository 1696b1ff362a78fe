"""The charting library that the report carries inside it."""

import subprocess
import sys


def chart_library() -> str:
    """Vega, Vega-Lite and Vega-Embed as one script. Bundling takes seconds, so it runs beside the rest of a build."""
    program = "import sys, vl_convert; sys.stdout.buffer.write(vl_convert.javascript_bundle().encode())"
    return subprocess.run([sys.executable, "-P", "-c", program], capture_output=True, check=True).stdout.decode()
