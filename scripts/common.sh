# Set-up shared by the scripts. Source it from bash.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_packages=(g++ cmake ninja-build libboost-dev libeigen3-dev libceres-dev)
# TIBA_WITH_FFTW=OFF in the environment builds without FFTW.
with_fftw=${TIBA_WITH_FFTW:-ON}
if [ "$with_fftw" != OFF ]; then build_packages+=(libfftw3-dev); fi

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs those of the named Debian packages that are missing. Elsewhere it can only name them.
require_packages() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not a Debian system, so install the equivalents of these yourself: $*" >&2
    return
  fi
  local package missing=()
  for package in "$@"; do
    dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  if [ ${#missing[@]} -gt 0 ]; then
    echo "Installing ${missing[*]}" >&2
    as_root apt-get update -qq >&2
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >&2
  fi
}

# Usage: configure BUILD_FOLDER [CMAKE_OPTION...]
configure() {
  local folder=$1 generator=()
  shift
  if [ ! -f "$folder/CMakeCache.txt" ] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  cmake -S "$root" -B "$folder" ${generator[@]+"${generator[@]}"} --log-level=WARNING \
    -DTIBA_WITH_FFTW="$with_fftw" "$@" >/dev/null
}

# Unpacks Debian packages into a folder without installing them, unless they are there.
# Usage: unpack_packages FOLDER PACKAGE...
unpack_packages() (
  mkdir -p "$1" && cd "$1" || exit
  shift
  [ ! -d usr ] || exit 0
  apt-get download -qq "$@" || { as_root apt-get update -qq && apt-get download -qq "$@"; } || exit
  for package in ./*.deb; do dpkg -x "$package" . || exit; done
)

cores() { getconf _NPROCESSORS_ONLN; }

# Usage: build BUILD_FOLDER [TARGET...]
build() {
  local folder=$1
  shift
  cmake --build "$folder" --parallel "$(cores)" ${1:+--target "$@"} >&2
}
