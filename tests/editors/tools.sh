# shellcheck shell=bash
# Installs the editors, linters and clingo that the checks need. Source it from the repository's root.
# Each `need_*` function does nothing when its tool is there, and fails when it cannot be had.
# Callers test that result, which turns `set -e` off inside, so steps are chained with `&&`.

TOOLS=$PWD/.tools

NVIM_0_11_VERSION=0.11.7
CODE_SERVER_VERSION=4.139.1
CODE_SERVER_NODE_VERSION=24.16.0
EMMYLUA_VERSION=0.25.1
CLINGO_VERSION=5.8.3
MYPY_VERSION=2.5.0
RUFF_VERSION=0.17.8

have() { command -v "$1" >/dev/null; }

on_linux_x64() { [[ $(uname -sm) == 'Linux x86_64' ]]; }

# install_once FOLDER INSTALLER: an interrupted installation leaves no mark, so it is done again.
install_once() {
  local folder=$TOOLS/$1 installer=$2
  [[ -e $folder/.installed ]] && return
  echo "Installing $1 into .tools/"
  rm -rf "$folder" && mkdir -p "$folder" || return
  if ! "$installer" "$folder" >"$folder.log" 2>&1; then
    tail -n 20 "$folder.log" >&2
    return 1
  fi
  touch "$folder/.installed"
}

# need_system COMMAND DEBIAN_PACKAGE: only root gets an installation; nobody is asked for a password.
need_system() {
  have "$1" && return
  have apt-get && ((EUID == 0)) || return
  echo "Installing $2 with apt"
  apt-get update -qq &&
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$2" >/dev/null
}

# from_conda_forge FOLDER PACKAGE=VERSION: leaves the package's commands in FOLDER/bin.
from_conda_forge() {
  if ! have micromamba; then
    echo "$2 comes from conda-forge, but micromamba is not on PATH."
    return 1
  fi
  micromamba create -y -p "$1" --override-channels -c conda-forge "$2"
}

# need_node_modules FOLDER
need_node_modules() {
  [[ $1/node_modules/.package-lock.json -nt $1/package-lock.json ]] && return
  have npm && (cd "$1" && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error)
}

# need_nvim VERSION: leaves a command at $TOOLS/nvim-VERSION/nvim.
need_nvim() {
  on_linux_x64 && install_once "nvim-$1" "install_nvim_${1//./_}"
}

install_nvim_0_11() {
  from_conda_forge "$1/env" "nvim=$NVIM_0_11_VERSION" &&
    ln -s env/bin/nvim "$1/nvim" &&
    "$1/nvim" --version
}

# Debian 13's build, unpacked with its own libraries so that the system stays as it is.
install_nvim_0_10() {
  local root=$1 mirror package
  local apt=(apt-get -o "Dir::Etc::sourcelist=$root/sources.list" -o Dir::Etc::sourceparts=-
    -o "Dir::State::lists=$root/lists" -o "Dir::State::status=$root/status" -o "Dir::Cache=$root")
  # shellcheck disable=SC2016 # apt expands the field.
  mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | grep -vm1 security)
  [[ -n $mirror ]] &&
    mkdir -p "$root/lists/partial" "$root/archives/partial" &&
    touch "$root/status" &&
    echo "deb $mirror trixie main" >"$root/sources.list" &&
    "${apt[@]}" update &&
    "${apt[@]}" install -y --download-only --no-install-recommends neovim || return
  for package in "$root"/archives/*.deb; do
    dpkg -x "$package" "$root" || return
  done
  # Started through its loader, Neovim looks for its parsers one folder too deep.
  ln -s . "$root/usr/lib/lib" || return
  cat >"$root/nvim" <<'SCRIPT'
#!/bin/sh
usr=$(dirname "$0")/usr
libraries=$usr/lib/x86_64-linux-gnu
export VIMRUNTIME="$usr/share/nvim/runtime"
exec "$libraries/ld-linux-x86-64.so.2" --library-path "$libraries" "$usr/bin/nvim" "$@"
SCRIPT
  chmod +x "$root/nvim" && "$root/nvim" --version
}

# Leaves a package at $TOOLS/code-server-VERSION/node_modules/code-server, and its Node at $TOOLS/node-VERSION/node.
need_code_server() {
  on_linux_x64 && have npm &&
    install_once "node-$CODE_SERVER_NODE_VERSION" install_node &&
    install_once "code-server-$CODE_SERVER_VERSION" install_code_server
}

install_node() {
  from_conda_forge "$1/env" "nodejs=$CODE_SERVER_NODE_VERSION" && ln -s env/bin/node "$1/node"
}

install_code_server() {
  local part install=(npm install --omit=dev --ignore-scripts --no-audit --no-fund)
  "${install[@]}" --prefix "$1" "code-server@$CODE_SERVER_VERSION" || return
  for part in lib/vscode lib/vscode/extensions; do
    (cd "$1/node_modules/code-server/$part" && "${install[@]}") || return
  done
}

# Leaves a command at $TOOLS/emmylua-VERSION/bin/emmylua_check.
need_emmylua() {
  install_once "emmylua-$EMMYLUA_VERSION" install_emmylua
}

# It reads a few hundred lines, so an optimised build would never repay its time.
install_emmylua() {
  CARGO_PROFILE_DEV_DEBUG=false cargo install --debug --locked --root "$1" "emmylua_check@$EMMYLUA_VERSION"
}

# Each leaves a package for PYTHONPATH at $TOOLS/NAME-VERSION, with its commands in bin/.
need_clingo() { install_once "clingo-$CLINGO_VERSION" install_wheel; }
need_mypy() { install_once "mypy-$MYPY_VERSION" install_wheel; }
need_ruff() { install_once "ruff-$RUFF_VERSION" install_wheel; }

install_wheel() {
  local package=${1##*/}
  python3 -m pip install --only-binary :all: --target "$1" "${package/-/==}"
}
