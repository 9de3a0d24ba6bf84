# shellcheck shell=bash
# How tools/dev gets what it needs from Debian: packages for this system, packages of another
# architecture, and sources. All come from the archives that the system's apt is set up with.

have() { command -v "$1" >/dev/null; }

install_packages() {
  have dpkg-query || return 0 # On other systems, CMake names what is missing.
  local installed package missing=() as_root=()
  installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n')
  for package in "$@"; do
    [[ $'\n'$installed$'\n' == *$'\n'"installed $package"$'\n'* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "tools/dev: installing ${missing[*]}"
  if ((EUID != 0)); then
    if ! have sudo; then
      echo "tools/dev: there is no sudo; as root, run: apt-get install ${missing[*]}"
      return 1
    fi
    as_root=(sudo)
  fi
  # One unreachable source fails the update, though the others may have all that is needed.
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --no-install-recommends "${missing[@]}"
}

# private_apt FOLDER TYPE ARGS...: runs `apt-get ARGS...` in a new folder, with a state of its own in
# which nothing is installed. It needs no root and changes nothing outside. TYPE is deb or deb-src.
private_apt() (
  local folder=$1 type=$2 list
  shift 2
  rm -rf "$folder"
  mkdir -p "$folder"/{sources,lists/partial,archives/partial}
  cd "$folder" || exit
  touch status
  for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
    [[ -r $list ]] || continue
    sed -E "/^deb-src /d; s/^deb /$type /; s/^Types:.*/Types: $type/" "$list" >"sources/${list##*/}"
  done
  # The system's hooks would work on the system's state.
  cat >apt.conf <<END
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
Dir::Etc::SourceList "/dev/null";
Dir::Etc::SourceParts "$folder/sources";
Dir::State "$folder";
Dir::State::status "$folder/status";
Dir::Cache "$folder";
APT::Architecture "${architecture:=$(dpkg --print-architecture)}";
APT::Architectures "$architecture";
Acquire::Languages "none";
END
  apt-get -qq -c apt.conf update || true
  apt-get -qq -c apt.conf "$@"
)

# make_sysroot FOLDER ARCHITECTURE PACKAGES...: unpacks the packages there, with all that they need.
make_sysroot() {
  local folder=$1 architecture=$2 archive
  shift 2
  [[ -e $folder/packages && $(<"$folder/packages") == "$*" ]] && return
  echo "tools/dev: fetching $* for $architecture"
  rm -rf "$folder"
  private_apt "$folder/apt" deb install --download-only --no-install-recommends "$@"
  for archive in "$folder"/apt/archives/*.deb; do dpkg-deb --extract "$archive" "$folder"; done
  rm -rf "$folder/apt"
  echo "$*" >"$folder/packages"
}

# fetch_source FOLDER PACKAGE: unpacks the package's source there, with Debian's patches.
fetch_source() {
  local folder=$1 package=$2
  [[ -d $folder ]] && return
  echo "tools/dev: fetching the source of $package"
  private_apt "$folder.apt" deb-src source --download-only "$package"
  dpkg-source -q --no-copy --extract "$folder.apt"/*.dsc "$folder.apt/source"
  mv "$folder.apt/source" "$folder"
  rm -rf "$folder.apt"
}
