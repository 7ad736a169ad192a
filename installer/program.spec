# PyInstaller's recipe, run by freezing.py in the build folder.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

from gascalc_desktop.core.libraries import LIBRARIES
from gascalc_desktop.version import __version__
from installer.building import NAME, TITLE
from installer.pruning import UNUSED_EXTENSIONS
from installer.system_libraries import is_bundled

COMMANDS = {NAME: "ui.application", "gascalc": "cli.main"}
scripts = [Path(f"start-{name}.py").resolve() for name in COMMANDS]
for script, module in zip(scripts, COMMANDS.values()):
    script.write_text(f"import sys\nfrom gascalc_desktop.{module} import main\nsys.exit(main())\n")

found = Analysis(
    list(map(str, scripts)),
    # Calculations, dialogs and these libraries are imported by name, on first use.
    hiddenimports=[*collect_submodules("gascalc_desktop"), *(each.name for each in LIBRARIES)],
    datas=collect_data_files("gascalc_desktop"),
    # readline is GPL.
    excludes=[*UNUSED_EXTENSIONS, "readline", "_curses", "_uuid", "tkinter", "setuptools"],
)
if sys.platform == "linux":
    found.binaries = [each for each in found.binaries if is_bundled(Path(each[1]), Path.cwd())]
modules = PYZ(found.pure)
hooks = [each for each in found.scripts if Path(each[1]) not in scripts]
programs = [
    EXE(
        modules,
        [*hooks, *(each for each in found.scripts if Path(each[1]) == script)],
        name=name,
        exclude_binaries=True,
        console=name != NAME,
    )
    for name, script in zip(COMMANDS, scripts)
]
folder = COLLECT(*programs, found.binaries, found.datas, name=NAME)
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name=f"{TITLE}.app",
        icon=str(Path("gascalc.icns").resolve()),
        bundle_identifier=f"org.{NAME}",
        version=__version__,
        info_plist={
            "CFBundleExecutable": NAME,
            "LSBackgroundOnly": False,  # which the second, console, program would turn on
            "NSHighResolutionCapable": True,
        },
    )
