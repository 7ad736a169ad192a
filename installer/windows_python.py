"""The Python that the Windows packages carry: python.org's, or else conda-forge's."""

import hashlib
import io
import json
import shutil
import urllib.request
import zipfile
from pathlib import Path

from installer.building import BuildError, call, copy, files_in, step

VERSION = "3.13.15"
SERIES = VERSION.rpartition(".")[0]
DIGITS = SERIES.replace(".", "")
# The sum that several other projects pin for this file.
SHA256 = "d1f04d990aee1253d8569e8e5104e30fa9f5fa830899f14843448872d936a2cf"
_ADDRESS = f"https://www.python.org/ftp/python/{VERSION}/python-{VERSION}-embed-amd64.zip"
CONDA_FORGE = "conda-forge"
# Of each of conda-forge's packages, the files that the embeddable zip has an equal of.
_BINARIES = {
    "python": ("python*.exe", "python*.dll", "DLLs/*.pyd"),
    "bzip2": ("Library/bin/*.dll",),
    "libexpat": ("Library/bin/*.dll",),
    "libffi": ("Library/bin/*.dll",),
    "liblzma": ("Library/bin/*.dll",),
    "libmpdec": ("Library/bin/*.dll",),
    "libzlib": ("Library/bin/*.dll",),
    "vc14_runtime": ("vcruntime140.dll", "vcruntime140_1.dll"),
}
_NOT_EMBEDDED = (
    *("*test*.pyd", "xxlimited*", "_tkinter.pyd", "__pycache__", "ensurepip", "idlelib"),
    *("site-packages", "test", "tkinter", "turtle*", "venv"),
)


def _from_zip(content: bytes, source: str, work: Path, folder: Path) -> dict[str, Path]:
    if hashlib.sha256(content).hexdigest() != SHA256:
        raise BuildError(f"{source} has not the checksum of {_ADDRESS}.")
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        archive.extractall(folder)
    return {"Python": (folder / "LICENSE.txt").replace(work / "LICENSE.txt")}


def lay_out(environment: Path, folder: Path) -> dict[str, Path]:
    """A conda environment's Python, flat as the embeddable one is. Returns its licence files."""
    shutil.copytree(
        environment / "Lib", folder / "Lib", ignore=shutil.ignore_patterns(*_NOT_EMBEDDED)
    )
    records = (json.loads(path.read_bytes()) for path in environment.glob("conda-meta/*.json"))
    packages = {each["name"]: Path(each["extracted_package_dir"]) for each in records}
    licences: dict[str, Path] = {}
    for name, patterns in _BINARIES.items():
        if name not in packages or not (terms := files_in(packages[name] / "info" / "licenses")):
            raise BuildError(f"conda-forge's Python has no {name} with a licence. See _BINARIES.")
        found = (path for each in patterns for path in packages[name].glob(each))
        copy({path.name: path for path in found if not any(map(path.match, _NOT_EMBEDDED))}, folder)
        for path in terms:
            if (suffix := path.suffix.lower()) not in (".docx", ".rtf"):
                licences[f"{name}-{path.stem if suffix == '.txt' else path.name}"] = path
    return licences


def _from_conda_forge(work: Path, folder: Path) -> dict[str, Path]:
    if not shutil.which("micromamba"):
        raise BuildError("Install micromamba, which fetches conda-forge's Python.")
    step(f"Fetching conda-forge's build of Python {VERSION}")
    environment = work / "python"
    call(
        *("micromamba", "create", "--yes", "--quiet", "--platform", "win-64"),
        *("--root-prefix", work / "conda", "--prefix", environment),
        *("--override-channels", "--channel", CONDA_FORGE, f"python={VERSION}=*_cp{DIGITS}"),
    )
    return lay_out(environment, folder)


def unpack(source: str, work: Path, folder: Path) -> dict[str, Path]:
    """Returns its licence files, by what they cover."""
    if source == CONDA_FORGE:
        return _from_conda_forge(work, folder)
    if source:
        return _from_zip(Path(source).read_bytes(), source, work, folder)
    try:
        with urllib.request.urlopen(_ADDRESS, timeout=60) as reply:
            content = bytes(reply.read())
    except OSError as error:
        fault = f"{_ADDRESS} could not be fetched: {error}."
        if not shutil.which("micromamba"):
            remedy = "Give that file with --python, or install micromamba to use conda-forge's."
            raise BuildError(f"{fault} {remedy}") from None
        print(fault, flush=True)
        return _from_conda_forge(work, folder)
    return _from_zip(content, "The download", work, folder)
