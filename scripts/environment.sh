# Sourced by scripts/run, scripts/test and .ci/run, which set $root to the checkout.
# `prepare_environment [EXTRA...]` installs into .venv if needed, and sets $bin to its programs.
# All that it prints goes to standard error, since standard output is for results.

venv="$root/.venv"

prepare_environment() {
    locate_programs
    # The path is part of it because an installation does not survive a move.
    local wanted extra
    wanted="$(cat "$root/setup.cfg" "$root/pyproject.toml" | cksum) $root"
    for extra in base "$@"; do
        if [ ! -x "$bin/python" ] || [ "$(cat "$venv/installed-$extra" 2>/dev/null)" != "$wanted" ]; then
            install_package "$wanted" "$@" >&2
            return
        fi
    done
}

install_package() {
    local wanted="$1" extra extras
    shift
    if ! "$bin/python" -m pip --version >/dev/null 2>&1; then
        create_environment
    fi
    echo "Installing lrp-aaa into $venv; this takes a minute or two the first time."
    extras="$(IFS=,; echo "$*")"
    # The stamps are written last, so that an installation that was cut short is done again.
    rm -f "$venv/installed-base"
    (cd "$root" && "$bin/python" -m pip install --quiet --disable-pip-version-check \
        --editable ".${extras:+[$extras]}" </dev/null)
    for extra in "$@" base; do
        printf '%s\n' "$wanted" >"$venv/installed-$extra"
    done
}

create_environment() {
    local python
    for python in ${PYTHON:+"$PYTHON"} python3 python python3.{14,13,12,11}; do
        if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            "$python" -m venv --clear "$venv"
            locate_programs
            return
        fi
    done
    echo "lrp-aaa needs Python 3.11 or later. Install it, or set PYTHON to its path."
    exit 2
}

locate_programs() {
    bin="$venv/bin"
    if [ -d "$venv/Scripts" ]; then # Windows
        bin="$venv/Scripts"
    fi
}
