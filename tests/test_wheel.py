"""The built wheel is complete: it works with the checkout out of reach."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import hdmap

USE = """
import hdmap
model = hdmap.Model.two_types(p_H=0.95)
assert hdmap.solve(model).policy(60) == ("H",)
hdmap.figures.policy(model).savefig("policy.png")
assert "hdmap-picture" in hdmap.explore("overview")._repr_mimebundle_()["text/html"]
print(hdmap.__file__)
"""


def test_the_wheel_solves_draws_and_explores(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=Path(__file__).parents[1], check=True, capture_output=True)
    (wheel,) = tmp_path.glob(f"hdmap-{hdmap.__version__}-*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path)
    run = subprocess.run(
        [sys.executable, "-c", USE],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(tmp_path), "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert run.returncode == 0, run.stderr
    assert Path(run.stdout.strip()).is_relative_to(tmp_path)
    assert (tmp_path / "policy.png").stat().st_size > 1000
    assert (tmp_path / "hdmap" / "py.typed").exists()
