# Shared by the scripts: finds the checkout, installs packages and builds.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
jobs=${KAVY_JOBS:-$(nproc)}
# Debian's python3-* packages are visible only to Debian's own interpreter.
python=/usr/bin/python3
export root jobs python
# Debian 12 has no slang, and too old a Boost for it.
slang_packages=(slang-verilog=11.0 libboost-headers=1.91)

# packages_for PURPOSE...: the lines of scripts/packages.txt that name one of the purposes.
packages_for() {
  awk -v wanted=" $* " '
    { sub(/#.*/, ""); for (i = 2; i <= NF; i++) if (index(wanted, " " $i " ")) { print $1; next } }
  ' "$root/scripts/packages.txt"
}

# install_packages PURPOSE...: installs what is missing, and leaves standard input and output alone.
install_packages() {
  local package missing=() as_root=()
  if ! command -v apt-get >/dev/null; then
    [[ -e $root/build/kavy ]] ||
      echo "No apt-get here; install the equivalents of: $(packages_for "$@" | xargs)" >&2
    return 0
  fi
  local installed
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n')
  for package in $(packages_for "$@"); do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
  # One unreachable source fails the update, though the others may have all that is needed.
  "${apt[@]}" update </dev/null >&2 || true
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >&2
}

# configure FOLDER [CMAKE_ARGUMENT...]: a folder that is configured already keeps its generator.
configure() {
  local folder=$1 generator=()
  shift
  [[ -e $folder/CMakeCache.txt ]] || generator=(-G Ninja)
  cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING "$@" </dev/null >&2
}

# build FOLDER [TARGET...]
build() {
  local folder=$1
  shift
  cmake --build "$folder" --parallel "$jobs" --target "${@:-all}" </dev/null |
    sed -u '/^ninja: no work to do/d; /Re-checking globbed directories/d' >&2
}

# has_setting NAME VALUE: whether CMake's cache in build/ says so.
has_setting() {
  grep -qix "$1:[a-z]*=$2" "$root/build/CMakeCache.txt"
}

# fetch_slang FOLDER CLIENT...: makes a conda environment there, with the first client that manages to.
fetch_slang() {
  local folder=$1 client
  shift
  for client in "$@"; do
    echo "Fetching ${slang_packages[*]} from conda-forge with $client" >&2
    rm -rf "$folder"
    "$client" create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge \
      "${slang_packages[@]}" </dev/null >&2 && return 0
  done
  rm -rf "$folder"
  return 1
}

# configure_kavy [CMAKE_ARGUMENT...]: configures build/, with slang if that can be had. Without
# arguments, a folder that is configured already is left alone unless slang has become available.
# shellcheck disable=SC2120
configure_kavy() {
  local client clients=() configured=false folder=$root/build/slang
  if (($#)) || [[ ! -e $root/build/build.ninja && ! -e $root/build/Makefile ]]; then
    configure "$root/build" "$@"
    configured=true
  fi
  if has_setting KAVY_HAS_SLANG ON || has_setting KAVY_USE_SLANG '\(off\|no\|false\|0\)'; then
    return 0
  fi
  for client in micromamba mamba conda; do
    if command -v "$client" >/dev/null; then clients+=("$client"); fi
  done
  if ((${#clients[@]} == 0)); then
    ! $configured || echo "Building without slang, so Yosys will read Verilog. To get the better" \
      "reader, put micromamba, mamba or conda on PATH and run this again." >&2
    return 0
  fi
  # A machine that is offline should not wait for the network in every run.
  if [[ -z $(find "$folder.failed" -mmin -60 2>/dev/null) ]]; then
    if fetch_slang "$folder" "${clients[@]}"; then
      configure "$root/build" -DKAVY_SLANG_PREFIX="$folder"
      has_setting KAVY_HAS_SLANG ON && rm -f "$folder.failed" && return 0
    fi
    touch "$folder.failed"
  fi
  echo "slang could not be fetched, so Yosys will read Verilog. The next attempt is in an hour," \
    "or once build/slang.failed is removed." >&2
}

# Builds build/kavy, and says nothing when it is up to date.
build_kavy() {
  # shellcheck disable=SC2119
  configure_kavy
  build "$root/build" kavy_cli
}

# with_fixed_addresses COMMAND...: the sanitizers of Debian 12 cannot cope with the address
# randomisation of newer kernels.
with_fixed_addresses() {
  if setarch --addr-no-randomize true 2>/dev/null; then
    setarch --addr-no-randomize "$@"
  else
    "$@"
  fi
}
