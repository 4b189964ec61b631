#!/usr/bin/env bash
# Runs PostgreSQL, two silos and two Apis on this machine's loopback, over mutual TLS, until Ctrl+C.
# Everything lives in a temporary directory that is removed at the end. Needs dotnet, PostgreSQL, openssl and curl.
#
#   PORT=5100      The Apis listen on PORT+1 and PORT+2. The rest use ports up to PORT+9.
#   PROGRAMS=dir   Use the programs that are already built there.
set -euo pipefail

fail() { echo "$*" >&2; exit 1; }
[[ $# -eq 0 ]] || fail "This script takes no arguments. Set PORT or PROGRAMS in the environment."
root=$(cd "$(dirname "$0")/.." && pwd)
port=${PORT:-5100}
[[ $port =~ ^[1-9][0-9]{3,4}$ && $port -lt 65526 ]] || fail "PORT is '$port'. It must be a number from 1000 to 65525."

# Debian keeps the server's programs off the path.
for folder in /usr/lib/postgresql/*/bin; do PATH=$folder:$PATH; done
for tool in dotnet initdb pg_ctl openssl curl; do
  command -v "$tool" >/dev/null || fail "$tool is not installed."
done

work=$(mktemp -d)
names=()
pids=()

# PostgreSQL refuses to run as root.
as_database_user() (
  cd "$work/postgres"
  if [[ $EUID -eq 0 ]]; then setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups "$@"; else "$@"; fi
)

stop() {
  trap '' INT TERM
  for ((i = ${#pids[@]} - 1; i >= 0; i--)); do
    kill "${pids[i]}" 2>/dev/null && wait "${pids[i]}" || true
  done
  if [[ -e $work/postgres/data/postmaster.pid ]]; then as_database_user pg_ctl stop --silent --pgdata=data --mode=fast || true; fi
  rm -rf "$work"
}
trap stop EXIT
trap 'exit 0' INT TERM

programs=${PROGRAMS:-$work/programs}
if [[ -z ${PROGRAMS:-} ]]; then
  echo "Building..."
  dotnet publish "$root/src/Api" --configuration Release --output "$programs" >"$work/build.log" || fail "$(cat "$work/build.log")"
fi

echo "Starting PostgreSQL..."
database_password=$(openssl rand -hex 16)
mkdir -m 700 "$work/postgres"
echo "$database_password" >"$work/postgres/password"
if [[ $EUID -eq 0 ]]; then chmod 711 "$work" && chown -R nobody "$work/postgres"; fi
umask 077
as_database_user initdb --pgdata=data --username=workspaces --pwfile=password --auth=scram-sha-256 --encoding=UTF8 --locale=C >/dev/null
as_database_user pg_ctl start --silent --pgdata=data --log=log \
  --options="-p $((port + 9)) -c listen_addresses=127.0.0.1 -c unix_socket_directories=" || fail "$(cat "$work/postgres/log")"
made=$("$root/deploy/make-certificates.sh" "$work/tls" 2>&1) || fail "$made"

export Workspaces__Database__Provider=postgres
export Workspaces__Database__ConnectionString="Host=127.0.0.1;Port=$((port + 9));Database=postgres;Username=workspaces;Password=$database_password"
export Workspaces__Cluster__Mode=client
export Workspaces__Cluster__Tls__Certificate=$work/tls/node.crt
export Workspaces__Cluster__Tls__Key=$work/tls/node.key
export Workspaces__Cluster__Tls__Authority=$work/tls/ca.crt
export Workspaces__Bootstrap__Password=${Workspaces__Bootstrap__Password:-$(openssl rand -hex 12)}

# start NAME PROGRAM HTTP_PORT [SETTING...]
start() {
  echo "Starting $1..."
  dotnet "$programs/Workspaces.$2.dll" --urls "http://127.0.0.1:$3" "${@:4}" >"$work/$1.log" 2>&1 &
  pids+=($!)
  names+=("$1  http://127.0.0.1:$3  pid $!")
  local deadline=$((SECONDS + 120))
  until curl --silent --fail --noproxy '*' --max-time 5 --output /dev/null "http://127.0.0.1:$3/readyz"; do
    kill -0 $! 2>/dev/null && ((SECONDS < deadline)) || fail "$1 did not start: $(tail -n 20 "$work/$1.log")"
    sleep 0.2
  done
}

start silo-1 Silo $((port + 3)) --Workspaces:Cluster:SiloPort=$((port + 5)) --Workspaces:Cluster:GatewayPort=$((port + 6))
start silo-2 Silo $((port + 4)) --Workspaces:Cluster:SiloPort=$((port + 7)) --Workspaces:Cluster:GatewayPort=$((port + 8))
start api-1 Api $((port + 1))
start api-2 Api $((port + 2))

printf '\nThe cluster is ready. Its logs are in %s.\n' "$work"
printf '  %s\n' "${names[@]}"
echo "Sign in as admin, with the password $Workspaces__Bootstrap__Password"
echo "Kill a silo to watch the other take over. Ctrl+C stops everything and removes the data."
wait
