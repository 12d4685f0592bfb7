#!/usr/bin/env bash
# Installs code-server, a build of VS Code that runs in a browser, into .cache for `npm run test:vscode`.
# Its own install scripts download binaries, so the few native parts that the tests need are compiled here instead.
set -euo pipefail
version=4.100.3
folder="$(cd "$(dirname "$0")/.." && pwd)/.cache/code-server"
[ "$(cat "$folder/installed" 2>/dev/null)" = "$version" ] && exit 0
ripgrep=$(command -v rg) || { echo 'code-server needs ripgrep (rg) on PATH' >&2; exit 1; }

echo "Installing code-server $version into $folder"
rm -rf "$folder" && mkdir -p "$folder" && cd "$folder"
echo '{"private":true}' > package.json
install() { npm install --ignore-scripts --no-audit --no-fund --loglevel=error "$@"; }
install --save-exact "code-server@$version"
npm_config_build_from_source=true npm rebuild argon2

cd node_modules/code-server/lib/vscode
install --omit=dev
(cd extensions && install --omit=dev)
ln -sfn node_modules node_modules.asar
mkdir -p node_modules/@vscode/ripgrep/bin
ln -sf "$ripgrep" node_modules/@vscode/ripgrep/bin/rg
npm rebuild @vscode/spdlog native-watchdog @parcel/watcher
echo "$version" > "$folder/installed"
