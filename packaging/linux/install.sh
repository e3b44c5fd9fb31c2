#!/bin/sh
# Gives this user a menu entry, the .lithocube file type and the lithocube command.
# The program stays in this folder. Undo with: install.sh --remove
set -eu

here=$(cd "$(dirname "$0")" && pwd)
share=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$share/applications/lithocube.desktop
type=$share/mime/packages/lithocube.xml
png=$share/icons/hicolor/256x256/apps/lithocube.png
svg=$share/icons/hicolor/scalable/apps/lithocube.svg
link=$HOME/.local/bin/lithocube

case ${1:-} in
"")
    if [ ! -x "$here/lithocube-window" ]; then
        echo "Run the copy of this script that is in the built Lithocube folder." >&2
        exit 1
    fi
    for file in "$entry" "$type" "$png" "$svg" "$link"; do mkdir -p "$(dirname "$file")"; done
    # An Exec line is unescaped twice: as a string, then as a quoted argument.
    quoted=$(printf %s "$here" | sed -e 's/[\\"`$]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
    grep -v '^Exec=' "$here/lithocube.desktop" >"$entry"
    printf 'Exec="%s/lithocube-window" %%F\n' "$quoted" >>"$entry"
    cp "$here/lithocube.xml" "$type"
    cp "$here/_internal/lithocube/resources/icon.png" "$png"
    cp "$here/_internal/lithocube/resources/icon.svg" "$svg"
    if [ -L "$link" ] || [ ! -e "$link" ]; then
        ln -sf "$here/lithocube" "$link"
    else
        echo "$link is another installation's, and is left as it is." >&2
    fi
    echo "Lithocube is in the applications menu. Run this again if you move $here."
    ;;
--remove)
    rm -f "$entry" "$type" "$png" "$svg"
    if [ "$(readlink "$link")" = "$here/lithocube" ]; then rm "$link"; fi
    echo "Lithocube is out of the menu. Delete $here to remove the program."
    ;;
*)
    echo "usage: install.sh [--remove]" >&2
    exit 2
    ;;
esac

# A desktop without these tools has no such cache to refresh.
update-mime-database "$share/mime" >/dev/null 2>&1 || true
update-desktop-database "$share/applications" >/dev/null 2>&1 || true
