"""What goes into a package. The packages themselves are tried by check_install.py."""

import ast
import shutil
import tomllib
from importlib import resources

import pytest
from packaging.requirements import Requirement
from PySide6.QtGui import QImage, QImageReader

from installer import (
    icons,
    notices,
    pruning,
    system_libraries,
    windows,
    windows_libraries,
)
from installer.building import ROOT, BuildError, files_in
from tests.installer.folders import make, names_in


def imported():
    for path in (ROOT / "gascalc_desktop").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (each.name for each in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{each.name}" for each in node.names)


def test_nothing_that_the_program_imports_is_pruned():
    names = {".".join(name.split(".")[:2]) for name in imported()}
    assert not names & set(pruning.UNUSED_PACKAGES)
    assert not {name.split(".")[0] for name in names} & {"sqlite3", "ssl"}
    qt = {name.removeprefix("PySide6.Qt") for name in names if name.startswith("PySide6.Qt")}
    assert "Widgets" in qt <= set(pruning.QT_MODULES)


@pytest.mark.parametrize(
    ("kept", "removed"),
    [
        (
            "Qt6Gui.dll QtGui.pyd msvcp140.dll pyside6.abi3.dll plugins/platforms/qwindows.dll plugins/platforms/qoffscreen.dll",
            "Qt6Lottie.dll QtQml.pyd QtGui.pyi pyside6qml.abi3.dll designer.exe qml/a plugins/tls/a.dll",
        ),
        (
            "QtGui.abi3.so Qt/lib/libQt6DBus.so.6 Qt/lib/libicuuc.so.73 Qt/plugins/platforms/libqxcb.so Qt/plugins/platforms/libqoffscreen.so",
            "QtDBus.abi3.so Qt/lib/libQt6QuickTimeline.so.6 Qt/libexec/rcc Qt/plugins/platforms/libqvnc.so",
        ),
        (
            "Qt/lib/QtGui.framework/Versions/A/QtGui Qt/plugins/platforms/libqcocoa.dylib Qt/plugins/platforms/libqoffscreen.dylib",
            "Qt/lib/QtQuick.framework/Versions/A/QtQuick Designer.app/Contents/a",
        ),
    ],
    ids=("windows", "linux", "macos"),
)
def test_qt_is_pruned_in_each_systems_layout(tmp_path, kept, removed):
    pyside = tmp_path / "PySide6"
    make(pyside, *kept.split(), *removed.split())
    pruning.prune(tmp_path)
    assert names_in(pyside) == set(kept.split())


def test_only_named_system_libraries_are_bundled(tmp_path):
    names = ("libreadline.so.8", "libgdbm.so.6", "libglib-2.0.so.0", "libxcb-cursor.so.0")
    system = tmp_path / "usr"
    bundled = [n for n in names if system_libraries.is_bundled(system / n, tmp_path / "build")]
    assert bundled == ["libxcb-cursor.so.0"]


def test_a_dll_that_is_neither_kept_nor_of_windows_stops_the_build(tmp_path):
    launcher = resources.files("distlib").joinpath("t64.exe").read_bytes()
    (tmp_path / "a.exe").write_bytes(launcher)
    assert windows_libraries.check(tmp_path, tmp_path / "site") == 1
    (tmp_path / "a.exe").write_bytes(launcher.replace(b"SHLWAPI.dll", b"MSVCP99.dll"))
    make(tmp_path, "site/empty.txt")
    (tmp_path / "site" / "msvcp99.dll").write_bytes(launcher)  # where Windows does not look
    with pytest.raises(BuildError, match=r"a\.exe needs msvcp99\.dll"):
        windows_libraries.check(tmp_path, tmp_path / "site")
    shutil.move(tmp_path / "site" / "msvcp99.dll", tmp_path)
    assert windows_libraries.check(tmp_path, tmp_path / "site") == 2


def test_the_uninstaller_names_each_file_and_then_its_folder(tmp_path):
    make(tmp_path, "a/$b.py", "c.exe")
    assert windows.removal_script(tmp_path).splitlines() == [
        r'Delete "$INSTDIR\c.exe"',
        r'Delete "$INSTDIR\a\$$b.py"',
        r'RMDir "$INSTDIR\a"',
    ]


def test_a_wheel_with_no_licence_stops_the_build(tmp_path):
    for name in ("pyside6_essentials", "other"):
        make(tmp_path, f"{name}-6.1.dist-info/METADATA")
        (tmp_path / f"{name}-6.1.dist-info/METADATA").write_text(f"Name: {name}\nVersion: 6.1\n")
    with pytest.raises(BuildError, match="other has no licence"):
        notices.gather(tmp_path, tmp_path / "first", {})
    make(tmp_path, "other-6.1.dist-info/licenses/COPYING")
    notices.gather(tmp_path, tmp_path / "second", {})
    assert {"COPYING", "LGPL-3.txt", "GPL-3.txt"} <= {p.name for p in files_in(tmp_path / "second")}
    assert "other 6.1" in (tmp_path / "second" / "NOTICE.txt").read_text("utf-8")


def test_the_icons_are_read_back(tmp_path, qapp):
    (tmp_path / "a.ico").write_bytes(icons.ico())
    reader = QImageReader(str(tmp_path / "a.ico"))
    assert (reader.imageCount(), reader.read().width()) == (6, 16)
    assert QImage.fromData(icons.icns(), "icns").pixelColor(10, 64).name() == "#0b5cad"


@pytest.mark.parametrize(
    ("system", "machine", "python", "lacking"),
    [
        ("win32", "AMD64", "3.14", ""),
        ("darwin", "arm64", "3.11", ""),
        ("linux", "x86_64", "3.11", ""),
        ("linux", "x86_64", "3.15", "pyaga8"),
        ("linux", "aarch64", "3.12", "pyaga8"),
        ("darwin", "x86_64", "3.12", "pyaga8"),
        ("win32", "ARM64", "3.12", "pyaga8 seuif97"),
    ],
)
def test_a_library_is_not_asked_for_where_it_has_no_wheel(system, machine, python, lacking):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    computer = {"sys_platform": system, "platform_machine": machine, "python_version": python}
    needs = map(Requirement, project["dependencies"])
    assert [
        n.name for n in needs if n.marker and not n.marker.evaluate(computer)
    ] == lacking.split()
