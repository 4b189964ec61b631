#!/usr/bin/env bash
# Makes the files for mutual TLS between the nodes of a cluster: ca.crt, node.crt and node.key.
# Run again, it keeps the authority and renews the node's certificate. No node needs ca.key: keep it elsewhere.
set -euo pipefail

if [[ $# -ne 1 || $1 == -* ]]; then
  echo "Usage: $0 DIRECTORY" >&2
  exit 2
fi

umask 077
mkdir -p "$1"
cd "$1"
new_key() { openssl genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -out "$1"; }

if [[ ! -e ca.crt ]]; then
  new_key ca.key
  openssl req -x509 -key ca.key -out ca.crt -days 3650 -subj "/CN=Workspaces cluster authority" \
    -addext "keyUsage=critical,keyCertSign"
elif [[ ! -e ca.key ]]; then
  echo "$1 holds ca.crt without ca.key. Put the key back to renew, or choose an empty directory." >&2
  exit 1
fi

new_key node.key
openssl req -new -key node.key -subj "/CN=Workspaces node" |
  openssl x509 -req -CA ca.crt -CAkey ca.key -set_serial "0x$(openssl rand -hex 16)" -days 730 -out node.crt \
    -extfile <(printf '%s\n' "basicConstraints=critical,CA:FALSE" "keyUsage=critical,digitalSignature" "extendedKeyUsage=serverAuth,clientAuth")
echo "Wrote ca.crt, node.crt and node.key to $PWD. The node's certificate lasts two years."
