"""The browser's Python: Pyodide, with hdmap and the modules that it needs compiled and packed."""

import ast
import gzip
import hashlib
import io
import json
import tempfile
import zipfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from sphinx.application import Sphinx

from .npm import PYODIDE, ROOT, SCRIPTS, node

CACHE = ROOT / ".cache" / "python"
# The parts of hdmap that explorers use. A module here that needs NumPy cannot be imported there.
SOURCES = (
    "__init__.py",
    "paper.py",
    "beyond/*.py",
    "core/*.py",
    "explorers/**/*.py",
    "pictures/**/*.py",
)
COMPILER = SCRIPTS / "precompile.py"
WORKER = ROOT / "book" / "_static" / "worker.js"
Files = dict[str, bytes]


def digest(*contents: bytes) -> str:
    return hashlib.sha256(b"".join(contents)).hexdigest()[:12]


@cache
def pyodide() -> Files:
    scripts = ("pyodide.mjs", "pyodide.asm.mjs")
    return PYODIDE.read(*scripts, "pyodide.asm.wasm", "pyodide-lock.json", "python_stdlib.zip")


def imported(source: bytes) -> Iterator[str]:
    """Whatever a module imports, on any path. `from a import b` gives a and a.b."""
    for statement in ast.walk(ast.parse(source)):
        if isinstance(statement, ast.Import):
            yield from (alias.name for alias in statement.names)
        elif isinstance(statement, ast.ImportFrom) and statement.module:
            yield statement.module
            yield from (f"{statement.module}.{alias.name}" for alias in statement.names)


def compiled(inputs: Files) -> bytes:
    """What precompile.py makes of these files. It takes seconds, so the result is kept."""
    key = digest(PYODIDE.sha512.encode(), COMPILER.read_bytes(), repr(inputs).encode())
    kept = CACHE / f"{key}.zip"
    if not kept.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as folder:
            for name, content in (pyodide() | inputs).items():
                Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
                Path(folder, name).write_bytes(content)
            node("python.mjs", str(COMPILER), folder=Path(folder))
            Path(folder, "compiled.zip").replace(kept)
    return kept.read_bytes()


def standard_library(sources: Files) -> bytes:
    """The part of Pyodide's library that it needs to start, and that these sources may import."""
    paths = zipfile.ZipFile(io.BytesIO(pyodide()["python_stdlib.zip"])).namelist()
    modules = {p.removesuffix(".py").removesuffix("/__init__").replace("/", ".") for p in paths}
    imports = modules & {name for source in sources.values() for name in imported(source)}
    return compiled({"imports.txt": "\n".join(sorted(imports)).encode()})


def parts() -> Files:
    """What worker.js downloads."""
    paths = sorted(path for pattern in SOURCES for path in (ROOT / "hdmap").glob(pattern))
    sources = {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in paths}
    library = standard_library(sources)
    lock = json.loads(pyodide()["pyodide-lock.json"]) | {"packages": {}}
    return {
        "loader": pyodide()["pyodide.mjs"],
        "glue": pyodide()["pyodide.asm.mjs"],
        "wasm": pyodide()["pyodide.asm.wasm"],
        "lock": json.dumps(lock).encode(),
        "library": library,
        "hdmap": compiled(sources | {"python_stdlib.zip": library}),
    }


def install(app: Sphinx) -> None:
    """Write each part gzipped, under a name that changes with it, so no cache serves an old one.

    They end in .bin because some hosts unpack a .gz on the way, and others do not.
    """
    folder = Path(app.outdir) / "_static" / "python"
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.glob("*.bin"):
        old.unlink()
    for name, content in parts().items():
        (folder / f"{name}-{digest(content)}.bin").write_bytes(gzip.compress(content, mtime=0))


def manifest(site: Path) -> str:
    """What runtime.js needs to know, as JSON. The worker's address changes with any part."""
    paths = sorted(site.glob("_static/python/*.bin"))
    build = digest(WORKER.read_bytes(), *(path.name.encode() for path in paths))
    files = {path.name.partition("-")[0]: f"python/{path.name}" for path in paths}
    size = sum(path.stat().st_size for path in paths)
    return json.dumps({"worker": f"{WORKER.name}?v={build}", "files": files, "size": size})
