@rem Opens a command prompt in which `gascalc` works. The user's own PATH is not changed.
@set "PATH=%~dp0;%PATH%"
@title GasCalc command line
@cmd /k gascalc --help
