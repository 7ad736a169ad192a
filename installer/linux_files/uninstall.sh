#!/bin/sh
# Removes what install.sh put in place. Jobs, settings and any other files stay.
set -eu
data=${XDG_DATA_HOME:-$HOME/.local/share}
program=$HOME/.local/lib/gascalc-desktop

if [ ! -f "$program/installed-files" ]; then
    echo "GasCalc Desktop is not installed for this user." >&2
    exit 1
fi
for command in gascalc gascalc-desktop; do
    if [ "$(readlink "$HOME/.local/bin/$command")" = "$program/$command" ]; then
        rm "$HOME/.local/bin/$command"
    fi
done
rm -f "$data/applications/gascalc-desktop.desktop" "$data/mime/packages/gascalc-desktop.xml" \
    "$data/icons/hicolor/scalable/apps/gascalc-desktop.svg"
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true

while IFS= read -r name; do
    if [ -d "$program/$name" ] && [ ! -L "$program/$name" ]; then
        rmdir "$program/$name" 2>/dev/null || true
    else
        rm -f "$program/$name"
    fi
done <"$program/installed-files"
rmdir "$program" 2>/dev/null || true
echo "GasCalc Desktop is removed."
