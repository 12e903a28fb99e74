// Prints what Microsoft's own parser finds wrong with each query, against the columns of Application Insights' customMetrics.
// Usage: node kusto-errors.cjs <folder with node_modules> <query>...
const [folder, ...queries] = process.argv.slice(2);
require(`${folder}/node_modules/@kusto/language-service-next/bridge`);
require(`${folder}/node_modules/@kusto/language-service-next/Kusto.Language.Bridge`);

const table = "let customMetrics = datatable(timestamp: datetime, name: string, valueSum: real, valueMin: real, valueMax: real,"
  + " customDimensions: dynamic) [];\n";
for (const query of queries) {
  const found = Kusto.Language.KustoCode.ParseAndAnalyze(table + query).GetDiagnostics();
  for (let i = 0; i < found.Count; i++) console.log(`${found.getItem(i).Message} In: ${query}`);
}
