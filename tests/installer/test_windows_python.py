"""Where the Windows packages get their Python. Nothing is downloaded."""

import hashlib
import json
import shutil
import urllib.request
import zipfile

import pytest

from installer import windows_python
from installer.building import BuildError
from tests.installer.folders import make, names_in

PACKAGES = {
    "python": "python.exe python.pdb python313.dll DLLs/_bz2.pyd DLLs/_testcapi.pyd DLLs/_tkinter.pyd",
    "bzip2": "Library/bin/libbz2.dll Library/bin/bzip2.exe",
    "libexpat": "",
    "libffi": "",
    "liblzma": "",
    "libmpdec": "",
    "libzlib": "",
    "vc14_runtime": "vcruntime140.dll concrt140.dll info/licenses/LICENSE.RTF",
    "openssl": "Library/bin/libssl-3-x64.dll",
}


@pytest.fixture
def environment(tmp_path):
    make(tmp_path / "python/Lib", "os.py", "test/test_os.py", "site-packages/pip/a.py")
    (tmp_path / "python/conda-meta").mkdir()
    for name, files in PACKAGES.items():
        make(tmp_path / name, "info/licenses/LICENSE.TXT", *files.split())
        record = {"name": name, "extracted_package_dir": str(tmp_path / name)}
        (tmp_path / f"python/conda-meta/{name}.json").write_text(json.dumps(record))
    return tmp_path / "python"


@pytest.fixture
def offline(monkeypatch):
    def refuse(*arguments, **options):
        raise OSError("no route")

    monkeypatch.setattr(urllib.request, "urlopen", refuse)


def test_the_zip_is_taken_only_with_its_checksum(tmp_path, monkeypatch):
    path, program = tmp_path / "embeddable.zip", tmp_path / "program"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("python.exe", "")
        archive.writestr("LICENSE.txt", "Terms")
    with pytest.raises(BuildError, match="checksum"):
        windows_python.unpack(str(path), tmp_path, program)
    assert not program.exists()
    monkeypatch.setattr(windows_python, "SHA256", hashlib.sha256(path.read_bytes()).hexdigest())
    assert windows_python.unpack(str(path), tmp_path, program)["Python"].read_text() == "Terms"
    assert names_in(program) == {"python.exe"}


def test_conda_forges_python_is_laid_out_flat_with_each_licence(tmp_path, environment):
    licences = windows_python.lay_out(environment, tmp_path / "program")
    kept = {"python.exe", "python313.dll", "_bz2.pyd", "libbz2.dll", "vcruntime140.dll"}
    assert names_in(tmp_path / "program") == {*kept, "Lib/os.py"}
    assert set(licences) == {f"{name}-LICENSE" for name in PACKAGES if name != "openssl"}


def test_a_library_with_no_licence_stops_the_build(tmp_path, environment):
    shutil.rmtree(tmp_path / "libffi" / "info")
    with pytest.raises(BuildError, match="libffi"):
        windows_python.lay_out(environment, tmp_path / "program")


def test_offline_the_build_says_that_it_takes_conda_forges(
    tmp_path, environment, offline, monkeypatch, capsys
):
    commands = []
    monkeypatch.setattr(shutil, "which", lambda name: name)
    monkeypatch.setattr(windows_python, "call", lambda *words: commands.append(words))
    windows_python.unpack("", tmp_path, tmp_path / "program")
    assert "--override-channels --channel conda-forge " in " ".join(map(str, commands[0]))
    assert "python.exe" in names_in(tmp_path / "program")
    said = capsys.readouterr().out
    assert "no route" in said
    assert "conda-forge" in said


def test_offline_and_without_micromamba_the_build_gives_both_remedies(
    tmp_path, offline, monkeypatch
):
    monkeypatch.setattr(shutil, "which", lambda name: None)
    with pytest.raises(BuildError, match="--python, or install micromamba"):
        windows_python.unpack("", tmp_path, tmp_path / "program")
