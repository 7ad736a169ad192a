#!/bin/sh
# Installs GasCalc Desktop for this user, in place of any older copy. It needs no root.
set -eu
here=$(cd "$(dirname "$0")" && pwd -P)
data=${XDG_DATA_HOME:-$HOME/.local/share}
program=$HOME/.local/lib/gascalc-desktop
commands=$HOME/.local/bin

if [ "$here" = "$(cd "$program" 2>/dev/null && pwd -P)" ]; then
    echo "This is the installed copy. Run install.sh from the unpacked tarball." >&2
    exit 1
fi
"$here/gascalc" --version >/dev/null  # before an older copy goes, that this one runs here
if [ -x "$program/uninstall.sh" ]; then
    "$program/uninstall.sh" >/dev/null
fi
mkdir -p "$program" "$commands" "$data"
cp -RP "$here/." "$program"
cp -R "$here/share/." "$data"
ln -sf "$program/gascalc" "$program/gascalc-desktop" "$commands"

# A menu may not have ~/.local/bin on its path.
entry=applications/gascalc-desktop.desktop
grep -v '^Exec=' "$here/share/$entry" >"$data/$entry"
quoted=$(printf %s "$program/gascalc-desktop" | sed 's/["`$]/\\\\&/g; s/%/%%/g')
printf 'Exec="%s" %%f\n' "$quoted" >>"$data/$entry"
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true

echo "GasCalc Desktop is in your menu, and its two commands are in $commands."
echo "To remove it, run $program/uninstall.sh"
missing=$(LD_LIBRARY_PATH="$program/_internal" ldd \
    "$program/_internal/PySide6/Qt/plugins/platforms/libqxcb.so" |
    awk '/not found/ { print $1 }' | sort -u | tr '\n' ' ')
if [ -n "$missing" ]; then
    echo "The window also needs these libraries, which this system lacks: $missing" >&2
fi
