// Publishes the Functions app, checks the folder and zips it. Each fault that is checked for builds cleanly and shows only on Azure.
// Usage: node infra/package.mjs [--out <zip>] [--from <a published folder> --extensions <its WorkerExtensions.csproj>]
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const root = fileURLToPath(new URL("..", import.meta.url));
const triggers = ["httpTrigger", "queueTrigger", "timerTrigger", "orchestrationTrigger", "activityTrigger"];
const needed = ["host.json", "functions.metadata", "worker.config.json", "Finova.Functions.dll", ".azurefunctions/function.deps.json"];

function* problems(folder, extensionsProject) {
  const missing = needed.filter(file => !existsSync(join(folder, file)));
  for (const file of missing) yield `${file} is missing.`;
  if (missing.length > 0) return;
  const read = file => JSON.parse(readFileSync(join(folder, file), "utf8").trim());

  if (read("host.json").extensions?.http?.routePrefix !== "") yield 'host.json must set routePrefix to "", or every route moves under /api.';

  const bindings = read("functions.metadata").flatMap(entry => entry.bindings);
  for (const type of triggers) if (!bindings.some(binding => binding.type === type)) yield `functions.metadata has no ${type}.`;

  // Routes are mapped in code, behind a catch-all, so a sandbox route would show as a string in the assembly.
  const assembly = readFileSync(join(folder, "Finova.Functions.dll"));
  if (assembly.includes(Buffer.from("/sandbox", "utf16le")) || bindings.some(binding => /sandbox/i.test(binding.route ?? "")))
    yield "The app has a sandbox route, which would give keys to anyone.";
  for (const file of readdirSync(folder, { recursive: true }))
    if (/Finova\.(Local|Tests)|local[.-](settings|secrets)/i.test(file)) yield `${file} is for local use and must not be deployed.`;

  // The Worker SDK restores the host's extensions in a build of its own, and takes a later version if the feed lacks the one it wants.
  const got = Object.keys(read(".azurefunctions/function.deps.json").libraries);
  const wanted = [...readFileSync(extensionsProject, "utf8").matchAll(/Include="(Microsoft\.Azure\.WebJobs\.Extensions\.[^"]+)" Version="([^"]+)"/g)];
  if (wanted.length === 0) yield `${extensionsProject} names no host extension.`;
  for (const [, name, version] of wanted) {
    const found = got.find(library => library.startsWith(`${name}/`))?.split("/")[1] ?? "nothing";
    if (found !== version) yield `${name} ${version} was substituted by ${found}, which the host may not load: restore from a complete NuGet feed.`;
  }
}

function dotnet(...args) {
  const { status, error } = spawnSync("dotnet", [...args, "--nologo", "--disable-build-servers"], { cwd: root, stdio: "inherit" });
  if (status !== 0) throw error ?? new Error(`dotnet ${args[0]} failed.`);
}

try {
  const { values } = parseArgs({ options: { from: { type: "string" }, extensions: { type: "string" }, out: { type: "string" } } });
  const folder = resolve(values.from ?? join(root, "artifacts/app"));
  const zip = resolve(values.out ?? join(root, "artifacts/finova.zip"));

  // After a refusal there must be no earlier zip to deploy by mistake.
  rmSync(zip, { force: true });
  if (!values.from) {
    rmSync(folder, { recursive: true, force: true });
    dotnet("publish", "Finova.Functions", "-c", "Release", "-o", folder);
  }

  const found = [...problems(folder, values.extensions ?? join(root, "Finova.Functions/obj/Release/net10.0/WorkerExtensions/WorkerExtensions.csproj"))];
  if (found.length > 0) throw new Error(found.join("\n"));
  mkdirSync(dirname(zip), { recursive: true });
  dotnet("msbuild", "infra/tools.proj", "-t:Zip", "-v:quiet", `-p:Folder=${folder}`, `-p:Zip=${zip}`);
  console.log(`Wrote ${zip}`);
} catch (error) {
  console.error(`No package was made.\n${error.message}`);
  process.exitCode = 1;
}
