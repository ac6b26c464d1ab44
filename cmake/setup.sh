# shellcheck shell=bash
# Sourced by jobs/run.sh, tests/run.sh and .ci/run: installs what is missing, and builds.

source_dir=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

choose_preset() {
  preset=$1
  build_dir=$source_dir/build/$preset
}
choose_preset "${VESMIX_PRESET:-release}"

# The Debian packages, by purpose.
declare -A packages=(
  [build]="build-essential cmake ninja-build pkg-config libopenmpi-dev openmpi-bin
           libpetsc-real-dev libfftw3-mpi-dev libhdf5-openmpi-dev libboost-program-options-dev
           libhwy-dev libmuparser-dev libfmt-dev libopenblas-dev libisal-dev"
  [report]="python3-h5py python3-matplotlib python3-pil python3-jinja2 python3-scipy"
  [test]="libgtest-dev python3-pandas python3-xarray python3-pip python3-setuptools python3-wheel"
  [lint]="git clang-format clang-tidy flake8 mypy shellcheck"
  [quick_lint]="clang-tidy-22"
  [develop]="ccache linux-perf librsvg2-bin"
  [fuzz]="clang libclang-rt-dev"
  [hosts]="iproute2 bindfs"
  [slurm]="slurmctld slurmd slurm-client munge"
  [reference]="doxygen"
  [paraview]="python3-paraview"
  [package]="dpkg-dev file"
)

say() { printf '%s\n' "$*" >&2; }

# As made from cmake/environment.yml. Conda's base environment is often active, but has no PETSc.
conda_has_libraries() {
  [[ -n ${CONDA_PREFIX:-} && -e $CONDA_PREFIX/include/petsc.h ]]
}
if conda_has_libraries; then
  export CMAKE_PREFIX_PATH=$CONDA_PREFIX${CMAKE_PREFIX_PATH:+:$CMAKE_PREFIX_PATH}
fi

libraries_come_from_site() {
  conda_has_libraries ||
    [[ -n ${LOADEDMODULES:-}${SPACK_ENV:-}${SPACK_LOADED_HASHES:-}${VESMIX_NO_INSTALL:-} ]] ||
    ! command -v apt-get >/dev/null
}

# install_packages PURPOSE...
install_packages() {
  if libraries_come_from_site; then
    say "Installing nothing: the libraries must come from conda, modules, Spack or your own build."
    return
  fi
  local purpose package missing=() as_root=()
  for purpose in "$@"; do
    for package in ${packages[$purpose]}; do
      [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
        missing+=("$package")
    done
  done
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    if ! sudo true; then
      say "These packages are missing, and installing them needs root:"
      say "  apt-get install ${missing[*]}"
      say "docs/installation.md says how to do without root. Trying to build without them."
      return
    fi
    as_root=(sudo)
  fi
  say "Installing ${missing[*]}"
  # One broken third-party source should not stop the installation.
  "${as_root[@]}" apt-get update -qq >&2 || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
    --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2
}

# The physical cores that this process may use.
core_count() {
  local usable physical quota period
  usable=$(env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc)
  physical=$(lscpu -p=CORE,SOCKET 2>/dev/null | grep -v '^#' | sort -u | wc -l) || true
  if ((physical > 0 && physical < usable)); then usable=$physical; fi
  if read -r quota period 2>/dev/null </sys/fs/cgroup/cpu.max && [[ $quota != max ]] &&
    ((quota / period < usable)); then
    usable=$((quota < period ? 1 : quota / period))
  fi
  echo "$usable"
}

# configure [CMAKE_OPTION...]
configure() {
  if ! command -v cmake >/dev/null; then
    say "CMake 3.22 or later is missing. docs/installation.md lists what vesmix needs."
    return 1
  fi
  local is_first=false
  [[ -e $build_dir/CMakeCache.txt ]] || is_first=true
  if $is_first && command -v ninja >/dev/null; then set -- -G Ninja "$@"; fi
  cmake -S "$source_dir" --preset "$preset" --log-level=WARNING "$@" >/dev/null && return
  # A failed first attempt must not tie the next one to its compiler and libraries.
  if $is_first; then rm -rf "$build_dir/CMakeCache.txt" "$build_dir/CMakeFiles"; fi
  return 1
}

build() {
  local jobs gigabytes
  jobs=$(env -u OMP_NUM_THREADS nproc)
  gigabytes=$(awk '/^MemTotal/ { print int($2 / 1e6) + 1 }' /proc/meminfo)
  ((jobs <= gigabytes)) || jobs=$gigabytes # a compiler takes up to a gigabyte
  cmake --build "$build_dir" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$jobs}" "$@" >&2
}
