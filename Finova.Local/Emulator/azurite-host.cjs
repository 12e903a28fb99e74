// Runs Azurite for as long as stdin stays open, so that it saves and exits however its parent ends.
// Usage: node azurite-host.cjs <azurite.js> <pid file, or ""> <"indexed" or "plain"> <Azurite's options>
const { spawn } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

if (process.env.FINOVA_AZURITE_DETACHED) serve();
else detach();

// Ctrl+C and kill reach a whole process group. Storage must outlive them, because the runner still has work to finish.
function detach() {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});
  const env = { ...process.env, FINOVA_AZURITE_DETACHED: "1" };
  spawn(process.execPath, process.argv.slice(1), { env, detached: true, windowsHide: true, stdio: "inherit" })
    .on("exit", code => process.exit(code ?? 1));
}

function serve() {
  const [entry, pidFile, tables] = process.argv.splice(2, 3);
  if (pidFile) {
    fs.writeFileSync(pidFile, String(process.pid));
    process.on("exit", () => fs.rmSync(pidFile, { force: true }));
  }

  // With the parent gone, nobody reads these. That must not interrupt the saving.
  process.stdout.on("error", () => {});
  process.stderr.on("error", () => {});

  // Azurite tells of its ports and its progress only through the console.
  const ports = {};
  let closed = 0;
  console.log = line => {
    const listening = /^Azurite (\w+) service is successfully listening at .*:(\d+)$/.exec(line);
    if (listening) ports[listening[1]] = Number(listening[2]);
    if (/successfully closed$/.test(line) && ++closed === 3) process.exit(0);
  };

  // Azurite listens for the shutdown message once all three services are up. Until then it has nothing to save.
  let serving = false;
  process.on("newListener", event => {
    if (event !== "message") return;
    serving = true;
    process.stdout.write(JSON.stringify(ports) + "\n");
  });
  process.stdin.on("close", () => {
    if (!serving) process.exit(0);
    process.emit("message", "shutdown");
    setTimeout(() => process.exit(1), 20_000);
  }).resume();

  // In memory, each queue message is an extent of its own. Collecting a busy minute's takes quadratic time, and stalls every service
  // for seconds. Such an emulator is short-lived, so it keeps them.
  if (process.argv.includes("--inMemoryPersistence"))
    require(path.join(path.dirname(entry), "queue/utils/constants")).DEFAULT_GC_INTERVAL_MS = 24 * 3600 * 1000;

  if (tables === "indexed") require("./azurite-indexes.cjs")(entry);
  require(entry);
}
